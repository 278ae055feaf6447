package io.espalier.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.espalier.api.Json;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.apache.hc.core5.http.HttpStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the page and the metrics. No request changes anything. */
public final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int THREADS = 8;
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final String NAME = "name=";
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)(localhost|[0-9.]+|\\[[0-9a-f:.]+])(:[0-9]+)?");
    private static final Map<String, Asset> ASSETS = Map.of(
            "/", new Asset("page.html", "text/html; charset=utf-8"),
            "/page.css", new Asset("page.css", "text/css; charset=utf-8"),
            "/page.js", new Asset("page.js", SCRIPT),
            "/d3.js", new Asset("/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js", SCRIPT));

    static {
        // The JDK's server has no other way to set its limits. Without them, a few stalled callers would hold it for
        // good.
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        System.setProperty("sun.net.httpserver.maxRspTime", "60");
        System.setProperty("jdk.httpserver.maxConnections", "128");
    }

    private record Asset(String resource, String type) {}

    private final List<Watched> routers;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, task -> {
        Thread thread = new Thread(task, "web");
        thread.setDaemon(true);
        return thread;
    });

    /** @throws Failure if the address cannot be had */
    public WebServer(InetSocketAddress address, List<Watched> routers) {
        this.routers = List.copyOf(routers);
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new Failure(
                    "cannot listen on port " + address.getPort() + " of "
                            + address.getAddress().getHostAddress() + " (" + e.getMessage() + "); choose another",
                    e);
        }
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    public InetSocketAddress address() {
        return server.getAddress();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try {
            if (!exchange.getRequestMethod().equals("GET")) {
                exchange.getResponseHeaders().set("Allow", "GET");
                refuse(exchange, HttpStatus.SC_METHOD_NOT_ALLOWED, "this listener only reads");
            } else if (isRebound(exchange)) {
                refuse(exchange, HttpStatus.SC_MISDIRECTED_REQUEST, "call this listener by its address, or localhost");
            } else {
                get(exchange);
            }
        } catch (Failure e) {
            refuse(exchange, HttpStatus.SC_SERVICE_UNAVAILABLE, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.error("cannot answer a web request", e);
            refuse(exchange, HttpStatus.SC_INTERNAL_SERVER_ERROR, "internal error; see the log");
        } finally {
            exchange.close();
        }
    }

    /** A foreign page could point its own name at the loopback address, and so read what is meant for this host alone. */
    private boolean isRebound(HttpExchange exchange) {
        String host = exchange.getRequestHeaders().getFirst("Host");
        return address().getAddress().isLoopbackAddress()
                && host != null
                && !LOCAL_HOST.matcher(host).matches();
    }

    private void get(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        Asset asset = ASSETS.get(path);
        if (asset != null) {
            try (InputStream in = Objects.requireNonNull(WebServer.class.getResourceAsStream(asset.resource()))) {
                send(exchange, HttpStatus.SC_OK, asset.type(), in.readAllBytes());
            }
        } else if (path.equals("/metrics")) {
            send(exchange, HttpStatus.SC_OK, PrometheusTextFormatWriter.CONTENT_TYPE, metrics());
        } else if (path.equals("/trees")) {
            String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
            String only = query.startsWith(NAME) ? URLDecoder.decode(query.substring(NAME.length()), UTF_8) : "";
            send(exchange, HttpStatus.SC_OK, "application/json", trees(only));
        } else {
            refuse(exchange, HttpStatus.SC_NOT_FOUND, "there is only the page at / and the metrics at /metrics");
        }
    }

    // One reading at a time, so that callers here cannot keep an operator from the API.
    private synchronized byte[] metrics() throws IOException {
        return Metrics.of(routers);
    }

    private synchronized byte[] trees(String only) {
        return Json.compact(Forest.of(routers, only));
    }

    private static void refuse(HttpExchange exchange, int status, String why) throws IOException {
        send(exchange, status, "text/plain; charset=utf-8", (PlainText.of(why) + "\n").getBytes(UTF_8));
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.getResponseHeaders().set("Content-Security-Policy", "default-src 'self'; img-src data:");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        boolean headOnly = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, headOnly ? -1 : body.length);
        if (!headOnly) {
            exchange.getResponseBody().write(body);
        }
    }
}
