package io.espalier.bindings.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The body of a netlink request, being written: first its fixed part, then its attributes. */
final class Request {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;

    private final ByteBuffer body = ByteBuffer.allocate(256).order(ByteOrder.nativeOrder());

    static int family(InetAddress address) {
        return address instanceof Inet4Address ? AF_INET : AF_INET6;
    }

    Request u8(int... values) {
        for (int value : values) {
            body.put((byte) value);
        }
        return this;
    }

    Request u16(int value) {
        body.putShort((short) value);
        return this;
    }

    Request u32(int value) {
        body.putInt(value);
        return this;
    }

    Request attribute(int type, byte[] value) {
        u16(Message.ATTRIBUTE_HEADER_BYTES + value.length).u16(type);
        body.put(value).position(Message.padded(body.position()));
        return this;
    }

    Request attribute(int type, InetAddress address) {
        return attribute(type, address.getAddress());
    }

    Request attribute(int type, String text) {
        return attribute(type, (text + '\0').getBytes(UTF_8));
    }

    Request u8Attribute(int type, int value) {
        return attribute(type, new byte[] {(byte) value});
    }

    Request u32Attribute(int type, int value) {
        return u16(Message.ATTRIBUTE_HEADER_BYTES + Integer.BYTES).u16(type).u32(value);
    }

    ByteBuffer bytes() {
        return body.slice(0, body.position());
    }
}
