package kplex;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Semaphore;

/** A buffer of bytes or longs that keeps one page on the heap, and spills the other pages to a temporary file. */
final class Spool extends OutputStream {
    private static final int PAGE = 4096;
    // Pages get half of the heap share. The other half is for the Java objects that each open result needs.
    private static final Semaphore PAGES = new Semaphore((int) (Heap.OPEN_RESULTS / 2 / PAGE));
    private static final Semaphore FILES = new Semaphore(1000);

    private ByteBuffer page;
    private FileChannel file;
    private long pageStart;
    private long size;
    private boolean dirty;
    private boolean closed;

    @Override
    public synchronized void write(int value) {
        pageAt(size).put((int) (size++ % PAGE), (byte) value);
        dirty = true;
    }

    synchronized void add(long value) {
        set(count(), value);
        size += Long.BYTES;
    }

    synchronized void set(long index, long value) {
        pageAt(index * Long.BYTES).putLong((int) (index * Long.BYTES % PAGE), value);
        dirty = true;
    }

    synchronized long get(long index) {
        return pageAt(index * Long.BYTES).getLong((int) (index * Long.BYTES % PAGE));
    }

    /** How many longs it holds. */
    synchronized long count() {
        return size / Long.BYTES;
    }

    InputStream bytes() {
        return new InputStream() {
            private long at;

            @Override
            public int read() {
                synchronized (Spool.this) {
                    return at < size ? pageAt(at).get((int) (at++ % PAGE)) & 0xFF : -1;
                }
            }
        };
    }

    private ByteBuffer pageAt(long offset) {
        if (closed) {
            throw new IllegalStateException("The kplex call has ended.");
        }
        if (page == null) {
            take(PAGES);
            page = ByteBuffer.allocate(PAGE);
        }
        if (offset - offset % PAGE != pageStart) {
            try {
                turnTo(offset - offset % PAGE);
            } catch (IOException e) {
                throw new IllegalStateException("kplex could not use a temporary file: " + e + ". The server needs"
                        + " free disk space and write permission in java.io.tmpdir.");
            }
        }
        return page;
    }

    private void turnTo(long start) throws IOException {
        if (file == null) {
            open();
        }
        for (page.clear(); dirty && page.hasRemaining();) {
            file.write(page, pageStart + page.position());
        }
        dirty = false;
        pageStart = start;
        for (page.clear(); start < size && page.hasRemaining();) {
            if (file.read(page, start + page.position()) < 0) {
                throw new IOException("the file is shorter than expected");
            }
        }
    }

    private void open() throws IOException {
        take(FILES);
        try {
            file = FileChannel.open(Files.createTempFile("kplex", null), StandardOpenOption.READ,
                    StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
        } finally {
            if (file == null) {
                FILES.release();
            }
        }
    }

    /** Takes a permit or throws. Waiting could deadlock, since the caller itself may hold all the permits. */
    private static void take(Semaphore room) {
        if (!room.tryAcquire()) {
            throw new IllegalStateException("Too many kplex results are open in this server. Read each to its end,"
                    + " or end its transaction.");
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (page != null) {
            page = null;
            PAGES.release();
        }
        if (file != null) {
            try {
                file.close();
            } catch (IOException e) {
                // Ignored: the contents are not needed, and the caller must go on to release other resources.
            }
            file = null;
            FILES.release();
        }
    }
}
