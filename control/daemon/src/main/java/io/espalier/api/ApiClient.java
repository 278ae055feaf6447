package io.espalier.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.impl.io.DefaultHttpRequestWriter;
import org.apache.hc.core5.http.impl.io.DefaultHttpResponseParser;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;

/**
 * Calls a running router. Bad input is a {@link BadInputException}, and every other trouble, such as a router that is
 * not running, is a {@link Failure}.
 */
public final class ApiClient {
    private static final Duration READ_PATIENCE = Duration.ofSeconds(30);
    private static final Duration APPLY_PATIENCE = Duration.ofMinutes(5);

    private final RouterDirectories directories;

    public ApiClient(RouterDirectories directories) {
        this.directories = directories;
    }

    /** A resource, such as {@code /lsp}. */
    public JsonNode get(String resource) {
        return Json.parse(getJson(resource));
    }

    /** A resource as the router wrote it. */
    public byte[] getJson(String resource) {
        return call("GET", resource, new byte[0], READ_PATIENCE);
    }

    /** Makes the text the running configuration. When this returns, it is in effect and on disk. */
    public JsonNode apply(Query query, SourceText config) {
        String resource = query.with("name", config.name()).target();
        return Json.parse(call("PUT", resource, config.text().getBytes(UTF_8), APPLY_PATIENCE));
    }

    /** Re-optimizes one tunnel, or with an empty name all of them, and returns what came of each. */
    public byte[] reoptimize(String tunnel, boolean force) {
        Query query = new Query("/reoptimize").with("tunnel", tunnel).with("force", force);
        return call("POST", query.target(), new byte[0], APPLY_PATIENCE);
    }

    /** Asks for an action, such as {@code /rollback}. */
    public JsonNode post(Query query) {
        return Json.parse(call("POST", query.target(), new byte[0], APPLY_PATIENCE));
    }

    private byte[] call(String method, String resource, byte[] body, Duration patience) {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
                Deadline deadline = new Deadline(channel, patience)) {
            connect(channel);
            HttpConnection connection = new HttpConnection(deadline.channel());
            ClassicHttpRequest request = new BasicClassicHttpRequest(method, ApiServer.ROOT + resource);
            request.setHeader(HttpHeaders.HOST, "espalier");
            connection.write(new DefaultHttpRequestWriter(), request, body);
            ClassicHttpResponse response = connection.readHead(new DefaultHttpResponseParser());
            byte[] json = connection.readBody(response, Integer.MAX_VALUE);
            if (response.getCode() == HttpStatus.SC_OK) {
                return json;
            }
            String error = Json.parse(json).path("error").asText();
            throw response.getCode() == HttpStatus.SC_BAD_REQUEST ? new BadInputException(error) : new Failure(error);
        } catch (AsynchronousCloseException e) {
            throw new Failure(
                    "the control process did not answer within " + patience.toSeconds() + " s; look at its log", e);
        } catch (IOException | HttpException e) {
            throw new Failure("the control process stopped before it answered; look at its log", e);
        }
    }

    private void connect(SocketChannel channel) {
        try {
            SocketPath.use(directories.apiSocket(), channel::connect);
        } catch (IOException e) {
            throw new Failure(
                    String.valueOf(e.getMessage()).contains("Permission denied")
                            ? "this user may not open " + directories.apiSocket() + "; use sudo, or join the group "
                                    + Operators.GROUP
                            : "no control process is running in " + directories.runtime()
                                    + "; start one with 'espalier run', or name the router's directory with --dir",
                    e);
        }
    }
}
