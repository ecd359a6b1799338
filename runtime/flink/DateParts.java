package wdsl.support;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** A date and time as written, not yet known to exist. */
final class DateParts {
    static final List<String> MONTHS =
            List.of(
                    ("january february march april may june july"
                                    + " august september october november december")
                            .split(" "));
    private static final long DAY = 86_400_000;

    private int year;
    private int month = 1;
    private int day = 1;
    private int hour;
    private int minute;
    private int second;
    private int millisecond;
    private Boolean isAfternoon;
    private ZoneOffset offset;

    /** Throws a {@link DateTimeException} for an offset that no zone could have. */
    void set(String part, String written) {
        String text = written.toLowerCase(Locale.ROOT);
        switch (part) {
            case "year" -> year = Integer.parseInt(text) + (text.length() == 2 ? 2000 : 0);
            case "month" -> month = text.length() > 2 ? monthNamed(text) : Integer.parseInt(text);
            case "day" -> day = Integer.parseInt(text);
            case "hour" -> hour = Integer.parseInt(text);
            case "minute" -> minute = Integer.parseInt(text);
            case "second" -> second = Integer.parseInt(text);
            case "fraction" -> millisecond = Integer.parseInt((text + "00").substring(0, 3));
            case "meridiem" -> isAfternoon = text.startsWith("p");
            case "utc" -> offset = ZoneOffset.UTC;
            case "offset" -> offset = offsetOf(text);
            case "mailZone" -> {
                int standard = -5 - "ecmp".indexOf(text.charAt(0));
                offset = ZoneOffset.ofHours(standard + (text.charAt(1) == 'd' ? 1 : 0));
            }
            default -> throw new IllegalArgumentException(part);
        }
    }

    /** Throws a {@link DateTimeException} if there is no such date or time. */
    long toTime(ZoneId zone) {
        int hours = isAfternoon == null ? hour : hour % 12 + (isAfternoon ? 12 : 0);
        long clock = ((hours * 60L + minute) * 60 + second) * 1000 + millisecond;
        boolean fitsMeridiem = isAfternoon == null || (hour <= 12 && !(hour == 0 && isAfternoon));
        // ISO 8601 allows 24:00 for the end of a day.
        if (!fitsMeridiem || minute > 59 || second > 59 || clock > DAY) {
            throw new DateTimeException("no such time of day");
        }
        LocalDateTime local =
                LocalDate.of(year, month, day).atStartOfDay().plus(clock, ChronoUnit.MILLIS);
        return local.atZone(offset == null ? zone : offset).toInstant().toEpochMilli();
    }

    private static int monthNamed(String start) {
        for (int index = 0; index < MONTHS.size(); index++) {
            if (MONTHS.get(index).startsWith(start)) {
                return index + 1;
            }
        }
        return 0;
    }

    private static ZoneOffset offsetOf(String text) {
        if (text.equals("z")) {
            return ZoneOffset.UTC;
        }
        int sign = text.startsWith("-") ? -1 : 1;
        String digits = text.substring(1).replace(":", "");
        int hhmm = Integer.parseInt(digits) * (digits.length() > 2 ? 1 : 100);
        return ZoneOffset.ofHoursMinutes(sign * (hhmm / 100), sign * (hhmm % 100));
    }
}
