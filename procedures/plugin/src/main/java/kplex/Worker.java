package kplex;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import org.neo4j.procedure.TerminationGuard;

/**
 * One Python worker process, which uses the protocol described in kplex_graphdb/plugin/protocol.py.
 * Background threads read and write its pipes, so that the caller's thread can always notice a terminated transaction.
 */
final class Worker {
    private static final int PROTOCOL = 1;
    private static final int CHUNK = 1 << 16;
    private static final String CURE = " In the Neo4j server's environment, KPLEX_PYTHON must point to a Python"
            + " interpreter that has kplex-graphdb installed.";
    private static final BlockingDeque<Worker> IDLE = new LinkedBlockingDeque<>(4);

    interface Task {
        void run() throws IOException;
    }

    private final Process process;
    private final Thread complaints;
    private volatile String lastComplaint = "";

    private Worker() {
        String python = System.getenv("KPLEX_PYTHON");
        if (python == null || python.isBlank()) {
            throw new IllegalStateException("The kplex worker is not set up." + CURE);
        }
        try {
            process = new ProcessBuilder(python, "-P", "-m", "kplex_graphdb.pipe").start();
        } catch (IOException e) {
            throw new IllegalStateException("The kplex worker could not start: " + e.getMessage() + "." + CURE);
        }
        complaints = inBackground(() -> {
            try (BufferedReader lines = process.errorReader(StandardCharsets.UTF_8)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    lastComplaint = line;
                }
            }
        });
    }

    /** Returns an idle worker, or starts one. The caller must hold a permit, which limits the number of workers. */
    static Worker borrow() {
        for (Worker idle = IDLE.pollFirst(); idle != null; idle = IDLE.pollFirst()) {
            if (idle.process.isAlive()) {
                return idle;
            }
        }
        return new Worker();
    }

    void giveBack() {
        if (!IDLE.offerFirst(this)) {
            kill();
        }
    }

    void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    Thread inBackground(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (IOException e) {
                process.toHandle().destroyForcibly(); // the thread that reads the answer reports the failure
            }
        }, "kplex-worker");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Sends a request. Returns once all of it is written, so the caller can then free the edges. */
    void send(Map<String, Object> header, int nodes, LongList edges, TerminationGuard guard) {
        Thread sender = inBackground(() -> {
            byte[] json = Json.MAPPER.writeValueAsBytes(header);
            OutputStream pipe = process.getOutputStream();
            ByteBuffer buffer = ByteBuffer.allocate(CHUNK).order(ByteOrder.LITTLE_ENDIAN);
            buffer.put("KPLX".getBytes(StandardCharsets.US_ASCII));
            buffer.putInt(PROTOCOL).putInt(json.length).putInt(nodes).putInt(edges.size());
            pipe.write(buffer.array(), 0, buffer.position());
            pipe.write(json);
            for (int at = 0; at < edges.size();) {
                for (buffer.clear(); buffer.hasRemaining() && at < edges.size(); at++) {
                    buffer.putLong(edges.get(at));
                }
                pipe.write(buffer.array(), 0, buffer.position());
            }
            pipe.flush();
        });
        Wait.forEndOf(sender, guard);
    }

    /** A parser of the worker's stdout. Both this call and reading from the parser can block. */
    JsonParser answer() throws IOException {
        return Json.MAPPER.createParser(process.getInputStream());
    }

    /** Returns an exception that tells the user why the answer could not be read. */
    IllegalStateException explain(IOException failure) {
        try {
            if (failure instanceof JsonParseException && !process.waitFor(1, TimeUnit.SECONDS)) {
                return new IllegalStateException("The kplex worker's answer is not in the expected format." + CURE);
            }
            complaints.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return new IllegalStateException("The kplex worker stopped before it answered"
                + (lastComplaint.isEmpty() ? ". Call again." : ": " + lastComplaint.replaceFirst("\\.?$", ".") + CURE));
    }
}
