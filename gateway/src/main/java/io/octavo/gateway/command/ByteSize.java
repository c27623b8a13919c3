package io.octavo.gateway.command;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** A size such as {@code 16KiB}, {@code 512M} or {@code 4GB}. All units are powers of 1,024. */
public record ByteSize(long bytes) {
    private static final String UNITS = "KMGT";
    private static final Pattern FORM =
            Pattern.compile("([0-9]{1,18}) ?(?:([KMGT])(?:I?B)?|B)?", Pattern.CASE_INSENSITIVE);

    public static ByteSize parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new TypeConversionException("'" + text + "' is not a size, such as 16KiB, 512MiB or 4GiB");
        }
        int power = form.group(2) == null ? 0 : 1 + UNITS.indexOf(form.group(2).toUpperCase(Locale.ROOT));
        long count = Long.parseLong(form.group(1));
        if (count > Long.MAX_VALUE >> (10 * power)) {
            throw new TypeConversionException("'" + text + "' is too large a size");
        }
        return new ByteSize(count << (10 * power));
    }

    @Override
    public String toString() {
        int power = Math.min(UNITS.length(), (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
        return power == 0
                ? bytes + " B"
                : String.format(
                        Locale.ROOT, "%.1f %ciB", (double) bytes / (1L << (10 * power)), UNITS.charAt(power - 1));
    }
}
