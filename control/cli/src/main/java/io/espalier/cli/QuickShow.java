package io.espalier.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.RouterDirectories;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * Has the running control process carry out {@code espalier show}, through {@link ShowService}. Loading the libraries
 * that parse a command line and JSON takes half a second, so this class uses none, and no lambda or {@code +} on strings.
 */
public final class QuickShow {
    private static final String DIR = "--dir";
    private static final long PATIENCE_MS = 10_000;

    private QuickShow() {}

    /** Prints the command's output. Returns false, having printed nothing, if it must be run in the usual way. */
    public static boolean run(String[] args, OutputStream out) {
        String directory = System.getenv("ESPALIER_DIR");
        List<String> words = new ArrayList<>(List.of(args));
        int at = words.indexOf(DIR);
        if (at >= 0 && at + 1 < words.size()) {
            words.remove(at);
            directory = words.remove(at);
        }
        try {
            Path socket = (directory == null ? RouterDirectories.SYSTEM : RouterDirectories.under(Path.of(directory)))
                    .apiSocket();
            String answer = exchange(socket, String.join("\0", words).getBytes(UTF_8));
            int body = answer.indexOf("\r\n\r\n\"");
            if (!answer.startsWith("HTTP/1.1 200") || body < 0 || !answer.endsWith("\"")) {
                return false;
            }
            out.write(Base64.getDecoder().decode(answer.substring(answer.indexOf('"', body) + 1, answer.length() - 1)));
            out.flush();
            return true;
        } catch (IOException | InvalidPathException e) {
            return false;
        }
    }

    private static String exchange(Path socket, byte[] body) throws IOException {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
                Selector selector = Selector.open()) {
            channel.connect(UnixDomainSocketAddress.of(socket));
            String head = String.join(
                    "", "POST /v1/show HTTP/1.1\r\nContent-Length: ", Integer.toString(body.length), "\r\n\r\n");
            channel.write(new ByteBuffer[] {ByteBuffer.wrap(head.getBytes(US_ASCII)), ByteBuffer.wrap(body)});
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            ByteArrayOutputStream answer = new ByteArrayOutputStream();
            ByteBuffer chunk = ByteBuffer.allocate(1 << 16);
            while (selector.select(PATIENCE_MS) > 0) {
                selector.selectedKeys().clear();
                if (channel.read(chunk.clear()) < 0) {
                    return answer.toString(US_ASCII);
                }
                answer.write(chunk.array(), 0, chunk.position());
            }
            return "";
        }
    }
}
