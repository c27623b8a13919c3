package io.octavo.gateway.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Text of a policy with its variables and wildcards. What a variable brings in is never a wildcard. */
final class WildcardText {
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\s*+([^,}]*+)(?:,\\s*+'([^']*+)'\\s*+)?}");

    private final List<Piece> pieces;

    private sealed interface Piece {}

    /** Code points, and the wildcards among them. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Fixed(int[] symbols) implements Piece {}

    private record Variable(
            ConditionKey.Reference key, @Nullable String fallback) implements Piece {}

    private WildcardText(List<Piece> pieces) {
        this.pieces = pieces;
    }

    static WildcardText parse(String text, boolean wildcards, boolean variables) {
        List<Piece> pieces = new ArrayList<>();
        int position = 0;
        Matcher variable = VARIABLE.matcher(text);
        for (int start = text.indexOf("${"); variables && start >= 0; start = text.indexOf("${", position)) {
            if (!variable.region(start, text.length()).lookingAt()) {
                throw Policy.malformed(
                        "a variable in \"" + text + "\" is not of the form ${KEY} or ${KEY, 'DEFAULT'}.");
            }
            pieces.add(new Fixed(symbols(text.substring(position, start), wildcards)));
            String name = variable.group(1).strip();
            pieces.add(
                    Set.of("*", "?", "$").contains(name)
                            ? new Fixed(symbols(name, false))
                            : new Variable(ConditionKey.parse(name), variable.group(2)));
            position = variable.end();
        }
        pieces.add(new Fixed(symbols(text.substring(position), wildcards)));
        return new WildcardText(List.copyOf(pieces));
    }

    /** Nothing matches if a variable has no value. */
    boolean matches(String text, Facts facts, boolean ignoreCase) {
        int[] actual = symbols(text, false);
        int[] pattern = resolve(facts, actual.length);
        if (pattern == null) {
            return false;
        }
        return ignoreCase ? glob(lowerCase(pattern), lowerCase(actual)) : glob(pattern, actual);
    }

    /** Whether some text with this start might match, whatever the variables are. */
    boolean mayMatchFrom(String start) {
        int[] text = symbols(start, false);
        int position = 0;
        for (Piece piece : pieces) {
            if (!(piece instanceof Fixed fixed)) {
                return true;
            }
            for (int symbol : fixed.symbols) {
                if (position == text.length || symbol == ANY_TEXT) {
                    return true;
                }
                if (symbol != text[position++] && symbol != ANY_CHARACTER) {
                    return false;
                }
            }
        }
        return position == text.length;
    }

    /** Null if a variable has no value, or if the variables alone are longer than the text that is to match. */
    private int @Nullable [] resolve(Facts facts, int textLength) {
        if (pieces.size() == 1 && pieces.getFirst() instanceof Fixed fixed) {
            return fixed.symbols;
        }
        IntStream.Builder resolved = IntStream.builder();
        int broughtIn = 0;
        for (Piece piece : pieces) {
            switch (piece) {
                case Fixed fixed -> IntStream.of(fixed.symbols).forEach(resolved);
                case Variable variable -> {
                    List<String> values = variable.key.in(facts);
                    String value = values.size() == 1 ? values.getFirst() : variable.fallback;
                    broughtIn += value == null ? 0 : value.codePointCount(0, value.length());
                    if (value == null || broughtIn > textLength) {
                        return null;
                    }
                    value.codePoints().forEach(resolved);
                }
            }
        }
        return resolved.build().toArray();
    }

    /** Only the latest star is ever retried, so the work is at most the product of the two lengths. */
    private static boolean glob(int[] pattern, int[] text) {
        int inPattern = 0;
        int inText = 0;
        int star = -1;
        int textAtStar = 0;
        while (inText < text.length) {
            if (inPattern < pattern.length && pattern[inPattern] == ANY_TEXT) {
                star = inPattern++;
                textAtStar = inText;
            } else if (inPattern < pattern.length
                    && (pattern[inPattern] == text[inText] || pattern[inPattern] == ANY_CHARACTER)) {
                inPattern++;
                inText++;
            } else if (star >= 0) {
                inPattern = star + 1;
                inText = ++textAtStar;
            } else {
                return false;
            }
        }
        while (inPattern < pattern.length && pattern[inPattern] == ANY_TEXT) {
            inPattern++;
        }
        return inPattern == pattern.length;
    }

    private static int[] symbols(String text, boolean wildcards) {
        IntStream points = text.codePoints();
        return (wildcards ? points.map(c -> c == '*' ? ANY_TEXT : c == '?' ? ANY_CHARACTER : c) : points).toArray();
    }

    private static int[] lowerCase(int[] symbols) {
        return IntStream.of(symbols)
                .map(c -> c < 0 ? c : Character.toLowerCase(c))
                .toArray();
    }
}
