package io.espalier.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpMessage;
import org.apache.hc.core5.http.impl.io.ChunkedInputStream;
import org.apache.hc.core5.http.impl.io.ContentLengthInputStream;
import org.apache.hc.core5.http.impl.io.SessionInputBufferImpl;
import org.apache.hc.core5.http.impl.io.SessionOutputBufferImpl;
import org.apache.hc.core5.http.io.HttpMessageParser;
import org.apache.hc.core5.http.io.HttpMessageWriter;
import org.apache.hc.core5.http.io.SessionInputBuffer;
import org.apache.hc.core5.http.io.SessionOutputBuffer;

/** One HTTP exchange on a Unix socket, which neither the JDK's HTTP client nor its server can use. */
final class HttpConnection {
    private static final int BUFFER_BYTES = 8192;

    private final InputStream in;
    private final OutputStream out;
    private final SessionInputBuffer input = new SessionInputBufferImpl(BUFFER_BYTES, BUFFER_BYTES);
    private final SessionOutputBuffer output = new SessionOutputBufferImpl(BUFFER_BYTES);

    HttpConnection(SocketChannel channel) {
        in = Channels.newInputStream(channel);
        out = Channels.newOutputStream(channel);
    }

    <T extends HttpMessage> T readHead(HttpMessageParser<T> parser) throws IOException, HttpException {
        return Optional.ofNullable(parser.parse(input, in))
                .orElseThrow(() -> new IOException("the connection was closed"));
    }

    /** The body, or its first {@code limit} bytes. */
    byte[] readBody(HttpMessage head, int limit) throws IOException, HttpException {
        if (head.containsHeader(HttpHeaders.TRANSFER_ENCODING)) {
            return new ChunkedInputStream(input, in).readNBytes(limit);
        }
        Header length = head.getFirstHeader(HttpHeaders.CONTENT_LENGTH);
        if (length == null) {
            return new byte[0];
        }
        if (!length.getValue().matches("[0-9]{1,18}")) {
            throw new HttpException("Content-Length is not a number");
        }
        return new ContentLengthInputStream(input, in, Long.parseLong(length.getValue())).readNBytes(limit);
    }

    <T extends HttpMessage> void write(HttpMessageWriter<T> writer, T head, byte[] body)
            throws IOException, HttpException {
        head.setHeader(HttpHeaders.CONTENT_LENGTH, body.length);
        head.setHeader(HttpHeaders.CONNECTION, "close");
        writer.write(head, output, out);
        output.write(body, out);
        output.flush(out);
    }
}
