package io.espalier.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.URLDecoder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.impl.io.DefaultHttpRequestParser;
import org.apache.hc.core5.http.impl.io.DefaultHttpResponseWriter;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves resources as JSON on a Unix socket that only its owner and the {@link Operators} may open. */
public final class ApiServer implements AutoCloseable {
    /** What a caller sent. */
    public interface Request {
        String parameter(String name, String otherwise);

        byte[] body();

        /** A parameter as the parser reads it, whose {@link IllegalArgumentException} is the caller's mistake. */
        default <T> Optional<T> parsed(String name, Function<String, T> parser) {
            try {
                return Optional.of(parameter(name, ""))
                        .filter(text -> !text.isEmpty())
                        .map(parser);
            } catch (IllegalArgumentException e) {
                throw new BadInputException(name + ": " + e.getMessage());
            }
        }

        default Optional<Long> number(String name, long least, long most) {
            return parsed(name, text -> {
                if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
                    throw new IllegalArgumentException("expected a whole number from " + least + " to " + most
                            + ", but found " + PlainText.quoted(text));
                }
                return Long.valueOf(text);
            });
        }

        default Optional<Integer> count(String name, int most) {
            return number(name, 1, most).map(Long::intValue);
        }

        default boolean flag(String name) {
            return parsed(name, text -> switch (text) {
                        case "true" -> true;
                        case "false" -> false;
                        default ->
                            throw new IllegalArgumentException(
                                    "expected true or false, but found " + PlainText.quoted(text));
                    })
                    .orElse(false);
        }
    }

    /** Answers with a value to be written as JSON, or throws {@link BadInputException} or {@link Failure}. */
    public interface Handler {
        Object answer(Request request);
    }

    static final String ROOT = "/v1";

    private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);
    private static final int THREADS = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private record Answer(int status, Object value) {
        static Answer error(int status, Exception cause) {
            return new Answer(status, Map.of("error", String.valueOf(cause.getMessage())));
        }
    }

    private final Path socket;
    private final Map<String, Handler> handlers;
    private final ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);

    /** Starts serving. The handlers are keyed by method and resource, such as {@code "GET /lsp"}. */
    public ApiServer(Path socket, Map<String, Handler> handlers) throws IOException {
        this.socket = socket;
        this.handlers = Map.copyOf(handlers);
        listen();
        for (int i = 0; i < THREADS; i++) {
            Thread thread = new Thread(this::serve, "api-" + i);
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        Files.deleteIfExists(socket);
    }

    /** The socket is made in a private directory, so that nobody can connect before its mode is set. */
    private void listen() throws IOException {
        Path nursery = Files.createTempDirectory(socket.getParent(), "api");
        Path young = nursery.resolve("s");
        SocketPath.use(young, listener::bind);
        Files.setPosixFilePermissions(
                young, PosixFilePermissions.fromString(Operators.share(young) ? "rw-rw----" : "rw-------"));
        Files.move(young, socket, StandardCopyOption.ATOMIC_MOVE);
        Files.delete(nursery);
    }

    private void serve() {
        while (listener.isOpen()) {
            try (SocketChannel channel = listener.accept()) {
                Answer answer = answer(channel);
                try (Deadline deadline = new Deadline(channel, PATIENCE)) {
                    ClassicHttpResponse response = new BasicClassicHttpResponse(answer.status());
                    response.setHeader(HttpHeaders.CONTENT_TYPE, "application/json");
                    new HttpConnection(deadline.channel())
                            .write(new DefaultHttpResponseWriter(), response, Json.indented(answer.value()));
                }
            } catch (IOException | HttpException e) {
                LOG.debug("an API caller went away", e);
            }
        }
    }

    private Answer answer(SocketChannel channel) throws IOException {
        ClassicHttpRequest head;
        byte[] body;
        try (Deadline deadline = new Deadline(channel, PATIENCE)) {
            HttpConnection connection = new HttpConnection(deadline.channel());
            head = connection.readHead(new DefaultHttpRequestParser());
            body = connection.readBody(head, SourceText.MAX_BYTES + 1);
        } catch (HttpException | IllegalArgumentException e) {
            return Answer.error(HttpStatus.SC_BAD_REQUEST, e);
        }
        String[] target = String.valueOf(head.getPath()).split("\\?", 2);
        String route = head.getMethod() + " " + target[0];
        Handler handler = target[0].startsWith(ROOT)
                ? handlers.get(head.getMethod() + " " + target[0].substring(ROOT.length()))
                : null;
        if (handler == null) {
            return new Answer(HttpStatus.SC_NOT_FOUND, Map.of("error", "there is no " + PlainText.quoted(route)));
        }
        try {
            return new Answer(HttpStatus.SC_OK, handler.answer(request(target.length > 1 ? target[1] : "", body)));
        } catch (BadInputException e) {
            return Answer.error(HttpStatus.SC_BAD_REQUEST, e);
        } catch (Failure e) {
            return Answer.error(HttpStatus.SC_SERVICE_UNAVAILABLE, e);
        } catch (RuntimeException e) {
            LOG.error("cannot answer {}", route, e);
            return Answer.error(HttpStatus.SC_INTERNAL_SERVER_ERROR, e);
        }
    }

    private static Request request(String query, byte[] body) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            try {
                parameters.put(parts[0], parts.length > 1 ? URLDecoder.decode(parts[1], UTF_8) : "true");
            } catch (IllegalArgumentException e) {
                throw new BadInputException("the parameter " + PlainText.quoted(pair) + " is not percent-encoded");
            }
        }
        return new Request() {
            @Override
            public String parameter(String name, String otherwise) {
                return parameters.getOrDefault(name, otherwise);
            }

            @Override
            public byte[] body() {
                return body;
            }
        };
    }
}
