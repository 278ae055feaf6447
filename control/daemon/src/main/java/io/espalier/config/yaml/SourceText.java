package io.espalier.config.yaml;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * The text of a file, however it was saved: without a byte-order mark, and with plain line feeds.
 *
 * @param name what errors call the file
 */
public record SourceText(String name, String text) {
    public static final int MAX_BYTES = 32 << 20;

    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    public static SourceText read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return decode(file.toString(), in.readNBytes(MAX_BYTES + 1));
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + ": no such file");
        } catch (AccessDeniedException e) {
            throw new BadInputException(file + ": this user may not read it");
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be read: " + e.getMessage());
        }
    }

    public static SourceText decode(String name, byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException(name + ": larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
        Charset charset = charsetOf(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(UTF_8) || (bytes[0] & 0xFF) == 0xEF) {
                throw new BadInputException(name + ": not valid " + charset + "; save it again as UTF-8");
            }
            text = new String(bytes, WINDOWS_1252);
        }
        int start = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? 1 : 0;
        return new SourceText(name, text.substring(start).replace("\r\n", "\n").replace('\r', '\n'));
    }

    // YAML 1.2 §5.2: a file starts with a byte-order mark or an ASCII character, so its first bytes tell.
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < Integer.BYTES) {
            return UTF_8;
        }
        int first = ByteBuffer.wrap(bytes).getInt();
        int unit = first >>> 16;
        if (unit == 0) {
            return Charset.forName("UTF-32BE");
        }
        if ((first & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (unit == 0xFEFF || unit >>> 8 == 0) {
            return UTF_16BE;
        }
        return unit == 0xFFFE || (unit & 0xFF) == 0 ? UTF_16LE : UTF_8;
    }
}
