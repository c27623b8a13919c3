package io.octavo.gateway.auth;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import java.security.SecureRandom;
import java.util.stream.Collectors;

/** Makes the random text of credentials. */
public final class Secrets {
    private static final String ID_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final String SECRET_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final int ID_LENGTH = 20;
    private static final int SECRET_LENGTH = 40;
    private static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    public static AccessKey newKey(UserId user) {
        return new AccessKey(newKeyId("OCT"), randomText(SECRET_LETTERS, SECRET_LENGTH), user);
    }

    public static String newKeyId(String prefix) {
        return prefix + randomText(ID_LETTERS, ID_LENGTH - prefix.length());
    }

    private static String randomText(String letters, int length) {
        return RANDOM.ints(length, 0, letters.length())
                .mapToObj(index -> letters.substring(index, index + 1))
                .collect(Collectors.joining());
    }
}
