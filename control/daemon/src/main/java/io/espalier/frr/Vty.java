package io.espalier.frr;

import static io.espalier.text.PlainText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.Deadline;
import io.espalier.api.SocketPath;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A session with one of FRR's daemons. A command ends with a NUL, and its answer with three NULs and a status. */
final class Vty implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int MAX_ANSWER_BYTES = 128 << 20;
    private static final int END_MARK_NULS = 3;
    private static final Pattern ONE_COMMAND = Pattern.compile("[\\w .-]+");

    private record Answer(int status, String text) {}

    private final Path socket;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    private @Nullable SocketChannel channel;

    Vty(Path socket) {
        this.socket = socket;
    }

    boolean isOpen() {
        return channel != null;
    }

    /** What the command prints. If it fails, the session ends, and the next command starts another. */
    String run(String command) throws IOException {
        Answer answer = exchange(command);
        if (answer.status() != 0) {
            close();
            throw new IOException(socket + " refused '" + command + "': "
                    + quoted(answer.text().strip()));
        }
        return answer.text();
    }

    /** Runs a command that may be refused. */
    void attempt(String command) throws IOException {
        exchange(command);
    }

    @Override
    public void close() throws IOException {
        SocketChannel closing = channel;
        channel = null;
        if (closing != null) {
            closing.close();
        }
    }

    private Answer exchange(String command) throws IOException {
        if (!ONE_COMMAND.matcher(command).matches()) {
            throw new IllegalArgumentException(quoted(command) + " is not one plain command");
        }
        try {
            SocketChannel open = channel;
            if (open == null) {
                open = SocketChannel.open(StandardProtocolFamily.UNIX);
                channel = open;
                SocketPath.use(socket, open::connect);
                exchange(open, "enable");
            }
            return exchange(open, command);
        } catch (IOException e) {
            close();
            throw new IOException(socket + ": " + (e.getMessage() == null ? "no answer" : e.getMessage()), e);
        }
    }

    private Answer exchange(SocketChannel open, String command) throws IOException {
        try (Deadline deadline = new Deadline(open, PATIENCE)) {
            deadline.channel().write(UTF_8.encode(command + '\0'));
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            int nuls = 0;
            while (text.size() < MAX_ANSWER_BYTES) {
                if (open.read(buffer.clear()) < 0) {
                    throw new IOException("the daemon has ended");
                }
                for (int at = 0; at < buffer.position(); at++) {
                    byte next = buffer.get(at);
                    if (nuls == END_MARK_NULS) {
                        return new Answer(next, text.toString(UTF_8));
                    }
                    nuls = next == 0 ? nuls + 1 : 0;
                    if (next != 0) {
                        text.write(next);
                    }
                }
            }
            throw new IOException("the answer is larger than the limit of " + (MAX_ANSWER_BYTES >> 20) + " MiB");
        }
    }
}
