package wdsl.support;

import java.util.regex.Pattern;

final class NumberFormats {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");
    private static final double LARGEST_INT = 9_007_199_254_740_991d;

    private NumberFormats() {}

    private abstract static class Numeric<V> extends ValueFormat<V> {
        final String expected;

        Numeric(String expected) {
            this.expected = expected;
        }

        abstract V readDigits(String digits);

        @Override
        V readJson(Object json) {
            if (json instanceof JsonValues.Digits digits) {
                return readDigits(digits.text());
            }
            throw JsonValues.mismatch(expected, json);
        }

        @Override
        V readText(String text) {
            if (DECIMAL.matcher(text).matches()) {
                return readDigits(text);
            }
            throw JsonValues.mismatch(expected, text);
        }
    }

    static final class Whole extends Numeric<Long> {
        Whole(String expected) {
            super(expected);
        }

        @Override
        Long readDigits(String digits) {
            double value = Double.parseDouble(digits);
            if (Math.abs(value) > LARGEST_INT) {
                throw new BadValue(
                        BadValue.excerpt(digits)
                                + " is too large for an int to hold exactly;"
                                + " declare the field as string");
            }
            if (value != Math.rint(value)) {
                throw BadValue.mismatch(expected, BadValue.excerpt(digits));
            }
            return (long) value;
        }

        @Override
        String writeJson(Long value) {
            return value.toString();
        }
    }

    static final class Fractional extends Numeric<Double> {
        Fractional() {
            super("a number");
        }

        @Override
        Double readDigits(String digits) {
            return Double.parseDouble(digits);
        }

        @Override
        String writeJson(Double value) {
            return Double.isFinite(value) ? Text.ofFloat(value) : "null";
        }
    }
}
