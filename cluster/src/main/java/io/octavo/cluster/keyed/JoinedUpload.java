package io.octavo.cluster.keyed;

import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.UploadPart;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;

/**
 * What stays of a multipart upload for as long as the version that it made.
 *
 * @param asked the upload's own, by which a repeated completion is judged as the first was
 */
record JoinedUpload(List<UploadPart> parts, List<Attributes.Field> asked) {
    static final JoinedUpload NONE = new JoinedUpload(List.of(), List.of());

    static JoinedUpload decode(Decoder in) {
        return new JoinedUpload(in.list(UploadPart::decode), in.list(Attributes.Field::decode));
    }

    void encode(Encoder out) {
        out.list(parts, UploadPart::encode).list(asked, Attributes.Field::encode);
    }
}
