package io.octavo.gateway.template;

import static java.util.Objects.requireNonNullElse;

import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.request.Decimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The sizes of the parts that an object of a template was uploaded in, without which its ETag cannot be checked. */
final class PartSizes {
    private static final Pattern MULTIPART = Pattern.compile("\\p{XDigit}{32}-([1-9][0-9]{0,3}|10000)");
    private static final long MIB = 1 << 20;
    /** The defaults of common clients come first. */
    private static final long[] USUAL_MIB = {8, 5, 16, 15, 10, 64, 32, 50, 100, 128, 25, 20, 256, 512, 1024};
    /** Each guess costs an MD5 of the object. */
    private static final int GUESSES_MAX = 3;

    private PartSizes() {}

    /** 0 unless the ETag is that of a multipart upload. */
    static int countOf(String etag) {
        Matcher form = MULTIPART.matcher(etag);
        return form.matches() ? Integer.parseInt(form.group(1)) : 0;
    }

    /** Whether the server answers for single parts. One that does not may ignore the parameter, or refuse it. */
    static boolean areTold(RemoteBucket remote, String key, String etag) {
        int count = countOf(etag);
        return count > 0
                && remote.ask(
                        head(remote, key, etag, 1),
                        reply -> reply.status() / 100 != 4
                                && reply.status() != 501
                                && Integer.toString(count)
                                        .equals(reply.orThrow().header("x-amz-mp-parts-count")));
    }

    static List<Long> ask(RemoteBucket remote, String key, ObjectInfo object) {
        String etag = object.digests().etag();
        List<Long> sizes = remote.partSizes.getIfPresent(List.of(key, etag));
        if (sizes == null) {
            sizes = IntStream.rangeClosed(1, object.partCount())
                    .mapToObj(number -> remote.ask(
                            head(remote, key, etag, number),
                            reply -> Decimal.parse(
                                    requireNonNullElse(reply.orThrow().header("content-length"), ""))))
                    .toList();
            if (sizes.contains(-1L) || sizes.stream().mapToLong(Long::longValue).sum() != object.size()) {
                throw new TemplateException("the parts that the template names do not add up to the object");
            }
            remote.partSizes.put(List.of(key, etag), sizes);
        }
        return sizes;
    }

    /** The likeliest ways to cut so many bytes into so many equal parts and a rest. */
    static List<List<Long>> guess(long size, int count) {
        if (count <= 1) {
            return List.of(List.of(size));
        }
        long least = Math.ceilDiv(size, count);
        return LongStream.concat(
                        LongStream.of(USUAL_MIB).map(mib -> mib * MIB),
                        LongStream.of(Math.ceilDiv(least, MIB) * MIB, least))
                .filter(part -> part > 0 && Math.ceilDiv(size, part) == count)
                .distinct()
                .limit(GUESSES_MAX)
                .mapToObj(part -> LongStream.range(0, count)
                        .mapToObj(index -> Math.min(part, size - index * part))
                        .toList())
                .toList();
    }

    private static RemoteRequest head(RemoteBucket remote, String key, String etag, int number) {
        return remote.of("HEAD", key)
                .query("partNumber", Integer.toString(number))
                .header("if-match", ETags.quote(etag));
    }
}
