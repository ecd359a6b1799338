package bench;

import static java.time.Duration.ofSeconds;

import bench.Rows.Auction;
import bench.Rows.Bid;
import bench.Rows.Person;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/** Nexmark's windowed queries in the DataStream API, all with incremental aggregates. */
public final class Nexmark {
    static final TypeInformation<Count> COUNT = TypeInformation.of(Count.class);

    public static final class Count {
        public long id;
        public long start;
        public long bids;

        static Count of(long id, long start, long bids) {
            Count count = new Count();
            count.id = id;
            count.start = start;
            count.bids = bids;
            return count;
        }
    }

    public static final class Seller {
        public long id;
        public String name;
        public boolean sells;

        static Seller of(long id, String name, boolean sells) {
            Seller seller = new Seller();
            seller.id = id;
            seller.name = name;
            seller.sells = sells;
            return seller;
        }
    }

    static DataStream<Count> bidCounts(DataStream<Bid> bids) {
        return bids.map(bid -> Count.of(bid.auction, 0, 1), COUNT).setParallelism(1)
                .keyBy(count -> count.id, Types.LONG)
                .window(SlidingEventTimeWindows.of(ofSeconds(10), ofSeconds(2)))
                .reduce(Nexmark::sum, (Long id, TimeWindow window, Iterable<Count> one, Collector<Count> out) ->
                        out.collect(Count.of(id, window.getStart(), one.iterator().next().bids)), COUNT);
    }

    static DataStream<String> hottest(DataStream<Count> counts) {
        return highest(counts, 2, new Highest<Count>() {
            @Override
            long score(Count count) {
                return count.bids;
            }

            @Override
            String line(Count count) {
                return "{\"auction\":" + count.id + ",\"start\":" + Output.iso(count.start) + ",\"bids\":" + count.bids + "}";
            }
        });
    }

    static DataStream<String> q7(DataStream<Bid> bids) {
        return highest(bids, 10, new Highest<Bid>() {
            @Override
            long score(Bid bid) {
                return bid.price;
            }

            @Override
            String line(Bid bid) {
                return "{\"auction\":" + bid.auction + ",\"bidder\":" + bid.bidder + ",\"price\":" + bid.price
                        + ",\"at\":" + Output.iso(bid.at) + "}";
            }
        });
    }

    static DataStream<String> q8(DataStream<Person> people, DataStream<Auction> auctions) {
        TypeInformation<Seller> type = TypeInformation.of(Seller.class);
        return people.map(person -> Seller.of(person.id, person.name, false), type).setParallelism(1)
                .union(auctions.map(auction -> Seller.of(auction.seller, null, true), type).setParallelism(1))
                .keyBy(seller -> seller.id, Types.LONG)
                .window(TumblingEventTimeWindows.of(ofSeconds(10)))
                .reduce((a, b) -> Seller.of(a.id, a.name != null ? a.name : b.name, a.sells || b.sells),
                        (Long id, TimeWindow window, Iterable<Seller> one, Collector<String> out) -> {
                            Seller seller = one.iterator().next();
                            if (seller.name == null || !seller.sells) return;
                            out.collect("{\"id\":" + id + ",\"name\":\"" + seller.name + "\",\"start\":"
                                    + Output.iso(window.getStart()) + "}");
                        }, Types.STRING);
    }

    static DataStream<String> q11(DataStream<Bid> bids) {
        return bids.map(bid -> Count.of(bid.bidder, 0, 1), COUNT).setParallelism(1)
                .keyBy(count -> count.id, Types.LONG)
                .window(EventTimeSessionWindows.withGap(ofSeconds(10)))
                .reduce(Nexmark::sum, (Long id, TimeWindow window, Iterable<Count> one, Collector<String> out) ->
                        out.collect("{\"bidder\":" + id + ",\"bids\":" + one.iterator().next().bids + ",\"start\":"
                                + Output.iso(window.getStart()) + ",\"end\":" + Output.iso(window.getEnd()) + "}"),
                        Types.STRING);
    }

    private static Count sum(Count left, Count right) {
        return Count.of(left.id, 0, left.bids + right.bids);
    }

    private static <T> DataStream<String> highest(DataStream<T> rows, int seconds, Highest<T> highest) {
        TypeInformation<Best> type = TypeInformation.of(Best.class);
        return rows.windowAll(TumblingEventTimeWindows.of(ofSeconds(seconds)))
                .aggregate(highest, type, type)
                .flatMap((Best best, Collector<String> out) -> best.lines.forEach(out::collect), Types.STRING)
                .setParallelism(1);
    }

    public static final class Best {
        public long score = Long.MIN_VALUE;
        public List<String> lines = new ArrayList<>();
    }

    /** Keeps the lines of the rows with the highest score. */
    abstract static class Highest<T> implements AggregateFunction<T, Best, Best> {
        abstract long score(T row);

        abstract String line(T row);

        @Override
        public Best createAccumulator() {
            return new Best();
        }

        @Override
        public Best add(T row, Best best) {
            long score = score(row);
            if (score < best.score) return best;
            if (score > best.score) best.lines.clear();
            best.score = score;
            best.lines.add(line(row));
            return best;
        }

        @Override
        public Best getResult(Best best) {
            return best;
        }

        @Override
        public Best merge(Best left, Best right) {
            if (left.score == right.score) left.lines.addAll(right.lines);
            return left.score >= right.score ? left : right;
        }
    }
}
