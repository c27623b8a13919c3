package io.octavo.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A keyed HMAC for any number of threads. Each use clones it, which is cheaper than asking the providers for one. */
final class Hmac {
    private final Mac prototype;

    private Hmac(String algorithm, byte[] key) {
        try {
            prototype = Mac.getInstance(algorithm);
            prototype.init(new SecretKeySpec(key, algorithm));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + algorithm, e);
        }
    }

    static Hmac sha1(byte[] key) {
        return new Hmac("HmacSHA1", key);
    }

    static Hmac sha256(byte[] key) {
        return new Hmac("HmacSHA256", key);
    }

    /** Signs raw text, one byte in each char. */
    byte[] sign(String raw) {
        try {
            return ((Mac) prototype.clone()).doFinal(raw.getBytes(StandardCharsets.ISO_8859_1));
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("this JDK cannot clone " + prototype.getAlgorithm(), e);
        }
    }

    boolean matchesHex(String raw, String signature) {
        return equalInConstantTime(HexFormat.of().formatHex(sign(raw)), signature);
    }

    boolean matchesBase64(String raw, String signature) {
        return equalInConstantTime(Base64.getEncoder().encodeToString(sign(raw)), signature);
    }

    static boolean equalInConstantTime(String expected, String given) {
        return MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
    }

    /** The refusal of a signature, with all that the client needs to find the difference and nothing that is secret. */
    static S3Exception mismatch(String keyId, String stringToSign, String signature) {
        return S3Error.SIGNATURE_DOES_NOT_MATCH
                .exception()
                .withDetail("AWSAccessKeyId", keyId)
                .withDetail("StringToSign", Masking.shown(stringToSign))
                .withDetail("SignatureProvided", signature);
    }
}
