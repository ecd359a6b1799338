package wdsl.support;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A timestamp field with its options. Values are epoch milliseconds. */
public final class TimestampFormat extends ValueFormat<Long> {
    // The years 0000 to 9999.
    private static final long EARLIEST = -62_167_219_200_000L;
    private static final long LATEST = 253_402_300_799_999L;
    private static final String OUTSIDE = "is outside the years 0000 to 9999";

    private static final int LONGEST_TEXT = 256;
    private static final int LONGEST_QUOTE = 60;
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d+)?");
    private static final Map<String, Integer> DECIMAL_SHIFT =
            Map.of("seconds", 3, "milliseconds", 0, "microseconds", -3, "nanoseconds", -6);

    private final String unit;
    private final String pattern;
    private final DateForm form;
    private final ZoneId zone;

    TimestampFormat(String unit, String pattern, String zone) {
        this.unit = unit;
        this.pattern = pattern;
        this.form = pattern == null ? null : DateForm.ofPattern(pattern);
        this.zone = Times.zone(zone);
    }

    public TimestampFormat unit(String name) {
        return new TimestampFormat(name, pattern, zone.getId());
    }

    public TimestampFormat format(String letters) {
        return new TimestampFormat(unit, letters, zone.getId());
    }

    public TimestampFormat zone(String name) {
        return new TimestampFormat(unit, pattern, name);
    }

    @Override
    Long readJson(Object json) {
        if (json instanceof JsonValues.Digits digits) {
            return readsEpochs() ? readEpoch(digits.text()) : readTime(digits.text());
        }
        if (json instanceof String text) {
            return readText(text);
        }
        throw JsonValues.mismatch("a timestamp", json);
    }

    @Override
    Long readText(String text) {
        try {
            return readTime(text);
        } catch (BadValue problem) {
            List<String> readings = Spellings.numberReadings(text, true);
            if (readings.size() != 1) {
                throw problem;
            }
            return readTime(readings.get(0));
        }
    }

    private long readTime(String text) {
        String value = Spellings.trim(text);
        if (value.length() > LONGEST_TEXT) {
            throw unreadable(text, "is too long for a timestamp");
        }
        DateParts parts = form == null ? null : form.read(text);
        if (parts == null && form != null) {
            parts = form.read(value);
        }
        if (parts == null && readsEpochs() && NUMBER.matcher(value).matches()) {
            return readEpoch(value);
        }
        if (form == null) {
            parts = EverydayDates.read(value);
        }
        if (parts == null) {
            throw unreadable(text, advice(value));
        }
        try {
            long time = parts.toTime(zone);
            if (time < EARLIEST || time > LATEST) {
                throw unreadable(text, OUTSIDE);
            }
            return time;
        } catch (DateTimeException error) {
            throw unreadable(text, "names a date or time that does not exist");
        }
    }

    @Override
    String writeJson(Long time) {
        String text = writeText(time);
        return text == null ? "null" : '"' + text + '"';
    }

    @Override
    String writeText(Long time) {
        return Times.hasDate(time) ? Text.ofTimestamp(time) : null;
    }

    /** A format rules out epoch numbers, unless a unit is given too. */
    private boolean readsEpochs() {
        return pattern == null || unit != null;
    }

    private long readEpoch(String digits) {
        // Going through a double bounds an exponent, however large it is written.
        BigDecimal exact =
                digits.indexOf('e') < 0 && digits.indexOf('E') < 0
                        ? new BigDecimal(digits)
                        : BigDecimal.valueOf(
                                Math.max(-1e30, Math.min(1e30, Double.parseDouble(digits))));
        double time =
                exact.movePointRight(unit == null ? 0 : DECIMAL_SHIFT.get(unit))
                        .setScale(0, RoundingMode.FLOOR)
                        .doubleValue();
        String problem = unit == null ? likelyMistake(time, exact.doubleValue()) : null;
        if (problem == null && (time < EARLIEST || time > LATEST)) {
            String reading = " when read as epoch " + unit + ". Check the field's unit";
            problem = unit == null ? OUTSIDE : OUTSIDE + reading;
        }
        if (problem != null) {
            throw new BadValue(Messages.clip(digits, LONGEST_QUOTE) + " " + problem);
        }
        return (long) time;
    }

    /** What a number with no stated unit seems to be, or null for milliseconds. */
    private static String likelyMistake(double time, double written) {
        String orElse = ", or timestamp(unit: milliseconds) if it is not";
        // Spreadsheets count days from 1900, with the time as a fraction.
        if (time >= 25_000 && time < 60_000 && written != time) {
            return "looks like a spreadsheet's count of days. Save the column as dates" + orElse;
        }
        String digits = digitsPattern((long) time);
        if (digits != null) {
            String fix = "Write timestamp(format: \"" + digits + "\")";
            return "looks like the digits of a date. " + fix + orElse;
        }
        double size = Math.abs(time);
        if (size >= 1e8 && size < 1e11) {
            return looksLike("seconds") + orElse;
        }
        if (size > LATEST && size < 1e20) {
            return looksLike(size < 1e17 ? "microseconds" : "nanoseconds");
        }
        return null;
    }

    /** The pattern of a number such as 20240301, which as milliseconds is some other date. */
    private static String digitsPattern(long value) {
        if (value >= 1.9e13 && value < 2.1e13) {
            return "yyyyMMddHHmmss";
        }
        boolean hasClock = value >= 1.9e11;
        long date = hasClock ? value / 10_000 : value;
        if (date < 1.9e7 || date >= 2.1e7) {
            return null;
        }
        try {
            LocalDate.parse(Long.toString(date), DateTimeFormatter.BASIC_ISO_DATE);
        } catch (DateTimeException noDate) {
            return null;
        }
        if (!hasClock) {
            return "yyyyMMdd";
        }
        return value % 10_000 < 2400 && value % 100 < 60 ? "yyyyMMddHHmm" : null;
    }

    private static String looksLike(String unit) {
        return "looks like epoch " + unit + ". Write timestamp(unit: " + unit + ")";
    }

    private String advice(String text) {
        if (pattern != null) {
            return "does not match format: " + JsonValues.quote(pattern);
        }
        return text.isEmpty()
                ? "is empty. If the time can be missing, write timestamp?"
                : "is not a timestamp. Use ISO 8601, as in 2024-03-01T10:00:00Z, or describe the"
                        + " form, as in timestamp(format: \"dd/MM/yyyy HH:mm\")";
    }

    private static BadValue unreadable(String text, String why) {
        return new BadValue(JsonValues.quote(Messages.clip(text, LONGEST_QUOTE)) + " " + why);
    }
}
