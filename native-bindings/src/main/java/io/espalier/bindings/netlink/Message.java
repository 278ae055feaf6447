package io.espalier.bindings.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One received netlink message. A field beyond its end reads as zero, and a cut-off attribute as absent.
 *
 * <pre>
 * | length (32) | type (16) | flags (16) | sequence (32) | port (32) | fixed part | attributes |
 * an attribute: | length (16) | type (16) | value, padded to four bytes |
 * </pre>
 */
record Message(int type, int sequence, ByteBuffer body) {
    static final int HEADER_BYTES = 16;
    static final int ATTRIBUTE_HEADER_BYTES = 4;

    private static final int ATTRIBUTE_TYPE_MASK = 0x3FFF;

    /** The whole messages of a datagram, as views into it. */
    static List<Message> in(ByteBuffer datagram) {
        List<Message> messages = new ArrayList<>();
        for (int at = 0; at + HEADER_BYTES <= datagram.limit(); ) {
            int length = datagram.getInt(at);
            if (length < HEADER_BYTES || length > datagram.limit() - at) {
                break;
            }
            ByteBuffer body =
                    datagram.slice(at + HEADER_BYTES, length - HEADER_BYTES).order(ByteOrder.nativeOrder());
            messages.add(new Message(datagram.getChar(at + 4), datagram.getInt(at + 8), body));
            at += padded(length);
        }
        return messages;
    }

    static int padded(int length) {
        return (length + 3) & ~3;
    }

    int u8(int offset) {
        return offset < body.limit() ? body.get(offset) & 0xFF : 0;
    }

    int u16(int offset) {
        return offset + Short.BYTES <= body.limit() ? body.getChar(offset) : 0;
    }

    int u32(int offset) {
        return offset + Integer.BYTES <= body.limit() ? body.getInt(offset) : 0;
    }

    Attributes attributesAfter(int fixedBytes) {
        return new Attributes(body, fixedBytes);
    }

    /** The attributes that follow a message's fixed part. */
    record Attributes(ByteBuffer body, int start) {
        Optional<byte[]> bytes(int type) {
            for (int at = start; at + ATTRIBUTE_HEADER_BYTES <= body.limit(); ) {
                int length = body.getChar(at);
                if (length < ATTRIBUTE_HEADER_BYTES || length > body.limit() - at) {
                    break;
                }
                if ((body.getChar(at + 2) & ATTRIBUTE_TYPE_MASK) == type) {
                    byte[] value = new byte[length - ATTRIBUTE_HEADER_BYTES];
                    body.get(at + ATTRIBUTE_HEADER_BYTES, value);
                    return Optional.of(value);
                }
                at += padded(length);
            }
            return Optional.empty();
        }

        /** A number of up to four bytes, or zero. */
        int number(int type) {
            return bytes(type)
                    .filter(value -> value.length <= Integer.BYTES)
                    .map(value -> ByteBuffer.allocate(Integer.BYTES)
                            .order(body.order())
                            .put(value)
                            .getInt(0))
                    .orElse(0);
        }

        String text(int type) {
            return bytes(type)
                    .map(value -> new String(value, 0, Math.max(0, value.length - 1), UTF_8))
                    .orElse("");
        }

        Optional<InetAddress> address(int type) {
            return bytes(type).flatMap(Attributes::toAddress);
        }

        static Optional<InetAddress> toAddress(byte[] bytes) {
            try {
                return Optional.of(InetAddress.getByAddress(bytes));
            } catch (UnknownHostException notFourOrSixteenBytes) {
                return Optional.empty();
            }
        }
    }
}
