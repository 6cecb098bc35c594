package kplex;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.neo4j.procedure.TerminationGuard;

/**
 * One Python process, and the protocol that kplex_graphdb/pipe.py describes.
 * Its pipes are served by threads of their own, so that the caller can always see its transaction end.
 */
final class Worker {
    static final long POLL_MILLIS = 50;
    private static final int PROTOCOL = 1;
    private static final int CHUNK = 1 << 16;
    private static final String CURE = " KPLEX_PYTHON, in the server's environment, must name a Python that has"
            + " kplex-graphdb installed.";
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

    private interface Errand {
        void run() throws IOException, InterruptedException;
    }

    private final Process process;
    private final BlockingQueue<String> replies = new ArrayBlockingQueue<>(4);
    private final Thread reader;
    private final Thread complaints;
    private volatile String lastComplaint = "";

    Worker() {
        String python = System.getenv("KPLEX_PYTHON");
        if (python == null || python.isBlank()) {
            throw new IllegalStateException("The kplex worker is not set up." + CURE);
        }
        try {
            process = new ProcessBuilder(python, "-P", "-m", "kplex_graphdb.pipe").start();
        } catch (IOException e) {
            throw new IllegalStateException("The kplex worker could not start: " + e.getMessage() + "." + CURE);
        }
        reader = inBackground(() -> {
            try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    replies.put(line);
                }
            }
        });
        complaints = inBackground(() -> {
            try (BufferedReader lines = process.errorReader(StandardCharsets.UTF_8)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    lastComplaint = line;
                }
            }
        });
    }

    private Thread inBackground(Errand errand) {
        Thread thread = new Thread(() -> {
            try {
                errand.run();
            } catch (IOException | InterruptedException e) {
                process.destroyForcibly(); // whoever waits for a reply reports it
            }
        }, "kplex-worker");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    void send(Map<String, Object> header, int nodes, int[] ends) {
        inBackground(() -> {
            byte[] json = JSON.writeValueAsBytes(header);
            OutputStream pipe = process.getOutputStream();
            ByteBuffer buffer = ByteBuffer.allocate(4 * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
            buffer.put("KPLX".getBytes(StandardCharsets.US_ASCII));
            buffer.putInt(PROTOCOL).putInt(json.length).putInt(nodes).putInt(ends.length / 2);
            pipe.write(buffer.array(), 0, buffer.position());
            pipe.write(json);
            for (int at = 0; at < ends.length; at += CHUNK) {
                int count = Math.min(CHUNK, ends.length - at);
                buffer.clear().asIntBuffer().put(ends, at, count);
                pipe.write(buffer.array(), 0, 4 * count);
            }
            pipe.flush();
        });
    }

    Map<String, Object> receive(TerminationGuard guard) {
        try {
            while (true) {
                guard.check();
                boolean ended = !reader.isAlive();
                String line = replies.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (line != null) {
                    return JSON.readValue(line, new TypeReference<Map<String, Object>>() { });
                }
                if (ended) {
                    complaints.join(1000);
                    throw new IllegalStateException("The kplex worker stopped before it answered"
                            + (lastComplaint.isEmpty() ? ". Call again." : ": " + lastComplaint + "." + CURE));
                }
            }
        } catch (IOException e) {
            throw new IllegalStateException("The kplex worker's answer is not understood." + CURE);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the kplex worker.");
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        reader.interrupt();
    }
}
