package io.octavo.gateway.checksum;

import com.dynatrace.hash4j.hashing.Hashing;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.storage.bytes.Bytes;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** A checksum being taken over a stream of bytes, by one thread, once. */
public interface Hasher {
    static Hasher of(ChecksumAlgorithm algorithm) {
        return switch (algorithm) {
            case CRC32 -> new LibraryHashers.Crc(new CRC32());
            case CRC32C -> new LibraryHashers.Crc(new CRC32C());
            case CRC64NVME -> new Crc64Nvme();
            case SHA1 -> LibraryHashers.Digest.like(LibraryHashers.SHA1);
            case SHA256 -> LibraryHashers.Digest.like(LibraryHashers.SHA256);
            case SHA512 -> LibraryHashers.Digest.like(LibraryHashers.SHA512);
            case MD5 -> LibraryHashers.Digest.like(LibraryHashers.MD5);
            case XXHASH64 -> new LibraryHashers.Xxh64Bits(Hashing.xxh64().hashStream());
            case XXHASH3 -> new LibraryHashers.Xxh64Bits(Hashing.xxh3_64().hashStream());
            case XXHASH128 -> new LibraryHashers.Xxh128Bits(Hashing.xxh3_128().hashStream());
        };
    }

    static Bytes hash(ChecksumAlgorithm algorithm, Bytes bytes) {
        Hasher hasher = of(algorithm);
        hasher.update(bytes);
        return hasher.finish();
    }

    /** How many bytes a checksum has. */
    static int length(ChecksumAlgorithm algorithm) {
        return switch (algorithm) {
            case CRC32, CRC32C -> 4;
            case CRC64NVME, XXHASH64, XXHASH3 -> 8;
            case MD5, XXHASH128 -> 16;
            case SHA1 -> 20;
            case SHA256 -> 32;
            case SHA512 -> 64;
        };
    }

    void update(Bytes bytes);

    /** The checksum, big-endian where it is a number. */
    Bytes finish();
}
