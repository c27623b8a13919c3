package io.octavo.gateway.request;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Dates as HTTP and S3 spell them. The usual spellings are handled by position, since nearly every request and
 * response has one. A parser answers null to text that is no date: what that means depends on the header.
 */
public final class HttpDates {
    private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");
    private static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");
    private static final List<String> UTC_NAMES = List.of("GMT", "UTC", "+0000", "-0000");

    /** In a shape, a 9 stands for any digit and a question mark for any character. */
    private static final String HTTP_SHAPE = "???, 99 ??? 9999 99:99:99 ";

    private static final String COMPACT_SHAPE = "99999999T999999Z";
    private static final Instant YEAR_10000 = Instant.parse("+10000-01-01T00:00:00Z");

    private static final List<DateTimeFormatter> RARE_SPELLINGS = List.of(
            DateTimeFormatter.RFC_1123_DATE_TIME,
            new DateTimeFormatterBuilder()
                    .appendPattern("EEEE, dd-MMM-")
                    .appendValueReduced(ChronoField.YEAR, 2, 2, 1970)
                    .appendPattern(" HH:mm:ss 'GMT'")
                    .toFormatter(Locale.US)
                    .withZone(ZoneOffset.UTC),
            DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss uuuu", Locale.US).withZone(ZoneOffset.UTC));

    private HttpDates() {}

    /** Whether its year has four digits. Clients fail on a date with more. */
    public static boolean canSpell(Instant instant) {
        return instant.isBefore(YEAR_10000);
    }

    /** For headers: {@code Sun, 06 Nov 1994 08:49:37 GMT}. */
    public static String format(Instant instant) {
        OffsetDateTime time = instant.atOffset(ZoneOffset.UTC);
        StringBuilder out = new StringBuilder(29)
                .append(DAYS.get(time.getDayOfWeek().getValue() - 1))
                .append(", ");
        pad(out, time.getDayOfMonth(), 2)
                .append(' ')
                .append(MONTHS.get(time.getMonthValue() - 1))
                .append(' ');
        pad(out, time.getYear(), 4).append(' ');
        return timeOfDay(out, time).append(" GMT").toString();
    }

    /** For XML: {@code 1994-11-06T08:49:37.000Z}. */
    public static String formatIso(Instant instant) {
        OffsetDateTime time = instant.atOffset(ZoneOffset.UTC);
        StringBuilder out = new StringBuilder(24);
        pad(out, time.getYear(), 4).append('-');
        pad(out, time.getMonthValue(), 2).append('-');
        pad(out, time.getDayOfMonth(), 2).append('T');
        timeOfDay(out, time).append('.');
        return pad(out, time.getNano() / 1_000_000, 3).append('Z').toString();
    }

    /** Reads HTTP's three spellings, and the numeric zones that some signers write. */
    public static @Nullable Instant parse(String text) {
        if (startsWithShape(text, HTTP_SHAPE) && UTC_NAMES.contains(text.substring(HTTP_SHAPE.length()))) {
            int month = MONTHS.indexOf(text.substring(8, 11)) + 1;
            return utc(
                    number(text, 12, 4),
                    month,
                    number(text, 5, 2),
                    number(text, 17, 2),
                    number(text, 20, 2),
                    number(text, 23, 2));
        }
        return RARE_SPELLINGS.stream()
                .map(spelling -> parse(text, spelling))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Reads ISO 8601: a time with its offset, or a date, which stands for its start in UTC. The year is 1970 to 9999. */
    public static @Nullable Instant parseIso(String text) {
        Instant time = parse(
                text.length() == "1970-01-01".length() ? text + "T00:00:00Z" : text,
                DateTimeFormatter.ISO_OFFSET_DATE_TIME);
        return time == null || time.isBefore(Instant.EPOCH) || !time.isBefore(YEAR_10000) ? null : time;
    }

    /** Reads the spelling of Signature Version 4: {@code 19941106T084937Z}. */
    public static @Nullable Instant parseCompact(String text) {
        if (text.length() != COMPACT_SHAPE.length() || !startsWithShape(text, COMPACT_SHAPE)) {
            return null;
        }
        return utc(
                number(text, 0, 4),
                number(text, 4, 2),
                number(text, 6, 2),
                number(text, 9, 2),
                number(text, 11, 2),
                number(text, 13, 2));
    }

    /** The inverse of {@link #parseCompact}. */
    public static String formatCompact(Instant instant) {
        return formatIso(instant).substring(0, 19).replace("-", "").replace(":", "") + 'Z';
    }

    private static @Nullable Instant parse(String text, DateTimeFormatter spelling) {
        try {
            return spelling.parse(text, Instant::from);
        } catch (DateTimeException _) {
            return null;
        }
    }

    private static @Nullable Instant utc(int year, int month, int day, int hour, int minute, int second) {
        try {
            return LocalDateTime.of(year, month, day, hour, minute, second).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException _) {
            return null;
        }
    }

    private static boolean startsWithShape(String text, String shape) {
        if (text.length() < shape.length()) {
            return false;
        }
        for (int i = 0; i < shape.length(); i++) {
            char c = text.charAt(i);
            boolean fits = switch (shape.charAt(i)) {
                case '?' -> true;
                case '9' -> c >= '0' && c <= '9';
                default -> c == shape.charAt(i);
            };
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    private static int number(String text, int start, int digits) {
        return Integer.parseInt(text, start, start + digits, 10);
    }

    private static StringBuilder timeOfDay(StringBuilder out, OffsetDateTime time) {
        pad(out, time.getHour(), 2).append(':');
        pad(out, time.getMinute(), 2).append(':');
        return pad(out, time.getSecond(), 2);
    }

    private static StringBuilder pad(StringBuilder out, int value, int digits) {
        String text = Integer.toString(value);
        return out.repeat('0', Math.max(0, digits - text.length())).append(text);
    }
}
