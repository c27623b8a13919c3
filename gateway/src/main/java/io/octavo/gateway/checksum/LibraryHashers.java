package io.octavo.gateway.checksum;

import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.HashValue128;
import io.octavo.storage.bytes.Bytes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.zip.Checksum;

/** The JDK's and hash4j's hashes as {@link Hasher}s. */
final class LibraryHashers {
    // These are only ever cloned, which is cheaper than asking the security providers on each request.
    static final MessageDigest MD5 = prototype("MD5");
    static final MessageDigest SHA1 = prototype("SHA-1");
    static final MessageDigest SHA256 = prototype("SHA-256");
    static final MessageDigest SHA512 = prototype("SHA-512");

    private LibraryHashers() {}

    private static MessageDigest prototype(String name) {
        try {
            return MessageDigest.getInstance(name);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JDK lacks " + name, e);
        }
    }

    record Digest(MessageDigest digest) implements Hasher {
        static Digest like(MessageDigest prototype) {
            try {
                return new Digest((MessageDigest) prototype.clone());
            } catch (CloneNotSupportedException e) {
                throw new IllegalStateException("this JDK cannot clone " + prototype.getAlgorithm(), e);
            }
        }

        @Override
        public void update(Bytes bytes) {
            digest.update(bytes.array(), bytes.offset(), bytes.length());
        }

        @Override
        public Bytes finish() {
            return Bytes.wrap(digest.digest());
        }
    }

    record Crc(Checksum crc) implements Hasher {
        @Override
        public void update(Bytes bytes) {
            crc.update(bytes.array(), bytes.offset(), bytes.length());
        }

        @Override
        public Bytes finish() {
            return Bytes.wrap(
                    ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
        }
    }

    record Xxh64Bits(HashStream64 stream) implements Hasher {
        @Override
        public void update(Bytes bytes) {
            stream.putBytes(bytes.array(), bytes.offset(), bytes.length());
        }

        @Override
        public Bytes finish() {
            return Bytes.wrap(ByteBuffer.allocate(8).putLong(stream.getAsLong()).array());
        }
    }

    record Xxh128Bits(HashStream128 stream) implements Hasher {
        @Override
        public void update(Bytes bytes) {
            stream.putBytes(bytes.array(), bytes.offset(), bytes.length());
        }

        @Override
        public Bytes finish() {
            HashValue128 hash = stream.get();
            return Bytes.wrap(ByteBuffer.allocate(16)
                    .putLong(hash.getMostSignificantBits())
                    .putLong(hash.getLeastSignificantBits())
                    .array());
        }
    }
}
