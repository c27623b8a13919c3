package io.octavo.gateway.command;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** A time such as  {@code 30s}, {@code 5m}, {@code 24h} or {@code 7d}. */
public final class TimeSpan {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,4}) ?([smhd])");

    private TimeSpan() {}

    public static Duration parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new TypeConversionException("'" + text + "' is not a time, such as 30s, 5m, 24h or 7d");
        }
        ChronoUnit unit = switch (form.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            default -> ChronoUnit.DAYS;
        };
        return Duration.of(Long.parseLong(form.group(1)), unit);
    }

    static String rounded(long seconds) {
        return seconds < 120
                ? seconds + " s"
                : seconds < 7200 ? (seconds + 30) / 60 + " min" : (seconds + 1800) / 3600 + " h";
    }
}
