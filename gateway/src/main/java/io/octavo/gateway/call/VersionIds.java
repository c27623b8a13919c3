package io.octavo.gateway.call;

import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.error.S3Exception;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Version ids as S3 spells them: {@code null}, or a stamp in sixteen hex digits. */
public final class VersionIds {
    public static final String HEADER = "x-amz-version-id";
    public static final String MARKER_HEADER = "x-amz-delete-marker";
    private static final String NULL = "null";
    private static final Pattern STAMP = Pattern.compile("(?!0{16})[0-7][0-9a-f]{15}");

    private VersionIds() {}

    public static @Nullable VersionId parse(@Nullable String text) {
        if (text == null) {
            return null;
        }
        if (text.equals(NULL)) {
            return VersionId.NULL;
        }
        if (!STAMP.matcher(text).matches()) {
            throw S3Exception.invalidArgument("versionId", text, "No version has an id of this form.");
        }
        return new VersionId(HexFormat.fromHexDigitsToLong(text));
    }

    public static String format(VersionId id) {
        return id.equals(VersionId.NULL) ? NULL : HexFormat.of().toHexDigits(id.stamp());
    }

    /** The id to tell a writer: none for a null version. */
    public static @Nullable String ofWritten(Version version) {
        return version.named() ? format(version.id()) : null;
    }

    /** The id to tell a reader: none for an object from before versioning, unless the reader has named it. */
    public static @Nullable String ofRead(Version version, Subject subject) {
        return version.stamp() == 0 && subject.versionId() == null ? null : format(version.id());
    }
}
