package io.espalier.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
    record Echo(String fileName, String text) {}

    private RouterDirectories directories;
    private ApiServer server;
    private ApiClient client;

    @BeforeEach
    void serveFromADirectoryTooDeepForASocketAddress(@TempDir Path top) throws IOException {
        directories = RouterDirectories.under(top.resolve("deep".repeat(40)));
        directories.create();
        server = new ApiServer(
                directories.apiSocket(),
                Map.of(
                        "PUT /config",
                                request -> new Echo(request.parameter("name", ""), new String(request.body(), UTF_8)),
                        "GET /escape", request -> "\u001b[2J\u009b",
                        "GET /bad",
                                request -> {
                                    throw new BadInputException("f.yaml:3: wrong");
                                }));
        client = new ApiClient(directories);
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void aFileArrivesWithItsNameAndText() {
        assertThat(client.apply(new Query("/config"), new SourceText("a b&c=é.yaml", "name: télé")))
                .hasToString("{\"file-name\":\"a b&c=é.yaml\",\"text\":\"name: télé\"}");
    }

    @Test
    void jsonHoldsNothingThatATerminalWouldObey() {
        assertThat(client.getJson("/escape")).asString(UTF_8).isEqualTo("\"\\u001B[2J\\u009B\"");
    }

    @Test
    void badInputStaysBadInput() {
        assertThatThrownBy(() -> client.get("/bad"))
                .isInstanceOf(BadInputException.class)
                .hasMessage("f.yaml:3: wrong");
    }

    @Test
    void onlyTheOwnerMayOpenTheSocket() throws IOException {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directories.apiSocket())))
                .isEqualTo("rw-------");
    }

    @Test
    void whatIsNotHttpIsAnsweredAndTheServerGoesOn() throws IOException {
        for (int i = 0; i < 10; i++) {
            try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
                SocketPath.use(directories.apiSocket(), channel::connect);
                channel.write(ByteBuffer.wrap("hello\r\n\r\n".getBytes(UTF_8)));
                assertThat(Channels.newInputStream(channel).readAllBytes())
                        .asString(UTF_8)
                        .startsWith("HTTP/1.1 400");
            }
        }
        assertThatThrownBy(() -> client.get("/nothing")).hasMessage("there is no 'GET /v1/nothing'");
    }

    @Test
    void aRouterThatIsNotRunningIsSaidToBeSo() throws IOException {
        server.close();

        assertThatThrownBy(() -> client.get("/status"))
                .isInstanceOf(Failure.class)
                .hasMessageStartingWith("no control process is running");
    }
}
