package io.octavo.cluster.digest;

/** The checksums that a client may attach, named as S3 names them. The constants' names are stored. */
public enum ChecksumAlgorithm {
    CRC32,
    CRC32C,
    CRC64NVME,
    SHA1,
    SHA256,
    SHA512,
    MD5,
    XXHASH64,
    XXHASH3,
    XXHASH128
}
