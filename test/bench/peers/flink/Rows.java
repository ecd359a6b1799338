package bench;

import java.io.IOException;

/** The input rows, as POJOs with only the fields that the jobs use. */
public final class Rows {
    /** A field's value, decoded only if asked for. */
    public interface Cell {
        String text() throws IOException;

        long integer() throws IOException;

        double number() throws IOException;
    }

    public abstract static class Row {
        public long at;

        abstract void set(String field, Cell cell) throws IOException;
    }

    public static final class Reading extends Row {
        public String sensor;
        public double value = Double.NaN;

        @Override
        void set(String field, Cell cell) throws IOException {
            switch (field) {
                case "sensor" -> sensor = cell.text();
                case "value" -> value = cell.number();
                default -> {}
            }
        }
    }

    public static final class Bid extends Row {
        public long auction;
        public long bidder;
        public long price;

        @Override
        void set(String field, Cell cell) throws IOException {
            switch (field) {
                case "auction" -> auction = cell.integer();
                case "bidder" -> bidder = cell.integer();
                case "price" -> price = cell.integer();
                default -> {}
            }
        }
    }

    public static final class Person extends Row {
        public long id;
        public String name;

        @Override
        void set(String field, Cell cell) throws IOException {
            switch (field) {
                case "id" -> id = cell.integer();
                case "name" -> name = cell.text();
                default -> {}
            }
        }
    }

    public static final class Auction extends Row {
        public long seller;

        @Override
        void set(String field, Cell cell) throws IOException {
            if (field.equals("seller")) seller = cell.integer();
        }
    }
}
