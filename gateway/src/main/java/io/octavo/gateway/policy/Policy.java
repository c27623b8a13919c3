package io.octavo.gateway.policy;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A policy that has been read and found sound. Safe for any number of threads. */
public final class Policy {
    private final List<Statement> statements;
    private final boolean isPublic;

    /** What one policy says of a question. */
    public enum Verdict {
        ALLOW,
        DENY,
        SILENT
    }

    /** Whom or what a policy is attached to. */
    public enum Kind {
        /** A bucket's, whose statements name principals. */
        BUCKET,
        /** A user's or a session's, whose statements are about their holder. */
        IDENTITY
    }

    private Policy(List<Statement> statements) {
        this.statements = statements;
        isPublic = statements.stream().anyMatch(Statement::isPublic);
    }

    /** Reads what {@link PolicyText#clean} has returned, and refuses with {@code MalformedPolicy}. */
    public static Policy parse(Bytes text, Kind kind) {
        return new Policy(PolicyReader.statements(text, kind));
    }

    public Verdict judge(Question question) {
        Verdict verdict = Verdict.SILENT;
        for (Statement statement : statements) {
            if ((verdict == Verdict.SILENT || !statement.allows()) && statement.appliesTo(question)) {
                if (!statement.allows()) {
                    return Verdict.DENY;
                }
                verdict = Verdict.ALLOW;
            }
        }
        return verdict;
    }

    /** False only if the permission is allowed on nothing in the bucket, under any conditions. */
    public boolean mayAllow(@Nullable Asker asker, Permission permission, String bucket) {
        return statements.stream()
                .anyMatch(statement ->
                        statement.allows() && statement.concerns(asker, permission) && statement.mayReachInto(bucket));
    }

    /** The same for any resource at all. */
    public boolean mayAllow(@Nullable Asker asker, Permission permission) {
        return statements.stream().anyMatch(statement -> statement.allows() && statement.concerns(asker, permission));
    }

    /** Whether it allows something to everyone. */
    public boolean isPublic() {
        return isPublic;
    }

    /** Refuses a resource outside the bucket: it could never apply, and is most likely copied from another's policy. */
    public void requireWithin(String bucket) {
        for (Statement statement : statements) {
            if (!statement.resources().stream().allMatch(arn -> Statement.mayReachInto(arn, bucket))) {
                throw malformed("every resource must be " + Question.ARN_PREFIX + bucket + " or lie in that bucket.");
            }
        }
    }

    static S3Exception malformed(String reason) {
        return S3Error.MALFORMED_POLICY.exception("The policy is not valid: " + reason);
    }
}
