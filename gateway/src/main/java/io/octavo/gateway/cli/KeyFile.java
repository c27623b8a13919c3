package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.encryption.StoreKey;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Reads the file of {@code --key-file}. Text is the same key however an editor has saved it, so its encoding and its
 * white space do not count. Anything else is taken byte for byte.
 */
final class KeyFile {
    private static final int BYTES_MAX = 4096;

    private KeyFile() {}

    /** Throws {@link IllegalArgumentException} for a file that cannot be a key, and never quotes it. */
    static StoreKey read(Path file) {
        byte[] content;
        try (InputStream in = Files.newInputStream(file)) {
            content = in.readNBytes(BYTES_MAX + 1);
        } catch (IOException failure) {
            throw new IllegalArgumentException(
                    "--key-file " + file + " cannot be read ("
                            + failure.getClass().getSimpleName() + ")",
                    failure);
        }
        Bytes secret = secretIn(content);
        if (secret.length() < StoreKey.SECRET_BYTES_MIN || content.length > BYTES_MAX) {
            throw new IllegalArgumentException(
                    "--key-file %s must hold %d to %d random bytes or characters; 'openssl rand -hex 32' makes a key"
                            .formatted(file, StoreKey.SECRET_BYTES_MIN, BYTES_MAX));
        }
        return new StoreKey(secret);
    }

    private static Bytes secretIn(byte[] content) {
        return Stream.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                .map(encoding -> new String(content, encoding).replaceAll("^\\uFEFF|\\s", ""))
                .filter(text -> text.matches("\\p{Graph}*"))
                .findFirst()
                .map(Bytes::utf8)
                .orElse(Bytes.wrap(content));
    }
}
