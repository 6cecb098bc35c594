package kplex;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neo4j.procedure.TerminationGuard;

/**
 * Passes groups from the thread that reads the worker's answer to the caller's thread, buffered off the heap. One
 * spool is filled while the other is read. The worker may run ahead of the reader by a full spool, so all but
 * the longest listings finish and free their worker even if no row is read.
 */
final class GroupBuffer implements AutoCloseable {
    private static final long MOST_AHEAD = 1 << 20; // longs
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int LEAST_ROWS = 1000; // a reader that takes fewer rows within PATIENCE is too slow

    /** A view of one group in a spool. It is valid only until the next group is taken. */
    record Group(Spool spool, long start, long size) {
        long id(long index) {
            return spool.get(start + index);
        }

        LongStream ids() {
            return LongStream.range(0, size).map(this::id);
        }
    }

    record Member(long id, long rank, long groupSize) { }

    /** Adds groups, each as its size and then its members' ids. */
    interface Writer {
        void writeTo(Spool spool) throws IOException;
    }

    private Spool filling = new Spool();
    private Spool reading = new Spool();
    private long filled;
    private long readable;
    private long read;
    private long rows;
    private long lastProgress;
    private boolean writing;
    private boolean wanted;
    private boolean ended;
    private RuntimeException failure;

    /** Blocks while the reader is far behind. Throws if the reader is too slow and another listing is waiting. */
    void add(Writer writer, BooleanSupplier mustGiveWay) throws IOException {
        Spool spool = awaitRoom(mustGiveWay);
        writer.writeTo(spool);
        synchronized (this) {
            filled = spool.count();
            writing = false;
            notifyAll();
        }
    }

    private synchronized Spool awaitRoom(BooleanSupplier mustGiveWay) {
        lastProgress = System.nanoTime();
        Wait.until(() -> ended || filled == 0 || !wanted && filled < MOST_AHEAD, this, () -> {
            if (System.nanoTime() - lastProgress > PATIENCE.toNanos() && mustGiveWay.getAsBoolean()) {
                throw new IllegalStateException("The listing is incomplete: its rows were read too slowly, so it was"
                        + " stopped to let a waiting listing run. Read the rows faster, open fewer listings at once,"
                        + " or shorten them with 'minSize' or 'limit'.");
            }
        });
        writing = true;
        return filling;
    }

    /** Marks the end of the groups. A non-null reason is thrown to the reader after it has read all earlier groups. */
    synchronized void end(RuntimeException reason) {
        if (!ended) {
            ended = true;
            failure = reason;
            notifyAll();
        }
    }

    synchronized void awaitEnd(TerminationGuard guard) {
        Wait.until(() -> ended, this, guard);
        if (failure != null) {
            throw failure;
        }
    }

    Stream<Group> stream(TerminationGuard guard) {
        return Stream.generate(() -> next(guard)).takeWhile(Objects::nonNull);
    }

    /** Streams members one at a time. Neo4j reads through an iterator, for which flatMap buffers a whole group. */
    Stream<Member> members(TerminationGuard guard) {
        return Stream.generate(new Supplier<Member>() {
            private Group group;
            private long rank;
            private long index;

            @Override
            public Member get() {
                while (group == null || index == group.size()) {
                    group = next(guard);
                    rank++;
                    index = 0;
                    if (group == null) {
                        return null;
                    }
                }
                return new Member(group.id(index++), rank, group.size());
            }
        }).takeWhile(Objects::nonNull);
    }

    private synchronized Group next(TerminationGuard guard) {
        guard.check();
        if (read == readable) {
            wanted = true;
            Wait.until(() -> ended || filled > 0 && !writing, this, guard);
            wanted = false;
            if (filled == 0) {
                awaitEnd(guard);
                return null;
            }
            swap();
        }
        if (++rows % LEAST_ROWS == 0) {
            lastProgress = System.nanoTime();
        }
        Group group = new Group(reading, read + 1, reading.get(read));
        read += 1 + group.size();
        return group;
    }

    private void swap() {
        reading.close();
        reading = filling;
        filling = new Spool();
        readable = filled;
        filled = 0;
        read = 0;
        notifyAll();
    }

    @Override
    public synchronized void close() {
        end(new IllegalStateException("The kplex call has ended."));
        filling.close();
        reading.close();
    }
}
