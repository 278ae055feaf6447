package io.espalier.address;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Addresses to and from text. {@code InetAddress} would send a typing mistake to DNS. */
final class AddressText {
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern DOTTED_QUAD = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern GROUP = Pattern.compile("[0-9a-fA-F]{1,4}");
    private static final int GROUPS = 8;
    private static final int LONGEST = 45;

    private AddressText() {}

    static IpAddress parse(String text) {
        if (DOTTED_QUAD.matcher(text).matches()) {
            return IpAddress.ipv4(quad(text));
        }
        if (text.length() > LONGEST) {
            throw notAnAddress(text);
        }
        int gap = text.indexOf("::");
        List<Integer> head = groups(gap < 0 ? text : text.substring(0, gap), gap < 0, text);
        List<Integer> tail = gap < 0 ? List.of() : groups(text.substring(gap + 2), true, text);
        if (gap < 0 ? head.size() != GROUPS : head.size() + tail.size() >= GROUPS) {
            throw notAnAddress(text);
        }
        ByteBuffer bytes = ByteBuffer.allocate(IpFamily.IPV6.bytes());
        head.forEach(group -> bytes.putShort(group.shortValue()));
        bytes.position((GROUPS - tail.size()) * Short.BYTES);
        tail.forEach(group -> bytes.putShort(group.shortValue()));
        return IpAddress.of(bytes.array());
    }

    static String format(IpAddress address) {
        long low = address.low();
        if (address.isIpv4()) {
            return (low >>> 24) + "." + (low >>> 16 & 0xFF) + "." + (low >>> 8 & 0xFF) + "." + (low & 0xFF);
        }
        List<String> groups = new ArrayList<>(GROUPS);
        int gapEnd = 0;
        int gapLength = 0;
        int zeros = 0;
        for (int i = 0; i < GROUPS; i++) {
            long group = (i < 4 ? address.high() : low) >>> (48 - 16 * (i % 4)) & 0xFFFF;
            groups.add(Long.toHexString(group));
            zeros = group == 0 ? zeros + 1 : 0;
            if (zeros > gapLength) {
                gapLength = zeros;
                gapEnd = i + 1;
            }
        }
        // RFC 5952 §4.2: the first longest run of zero groups is shortened, unless it is a single group.
        if (gapLength < 2) {
            return String.join(":", groups);
        }
        return String.join(":", groups.subList(0, gapEnd - gapLength)) + "::"
                + String.join(":", groups.subList(gapEnd, GROUPS));
    }

    private static List<Integer> groups(String part, boolean endsAddress, String whole) {
        List<Integer> groups = new ArrayList<>();
        String[] words = part.isEmpty() ? new String[0] : part.split(":", -1);
        for (int i = 0; i < words.length; i++) {
            if (GROUP.matcher(words[i]).matches()) {
                groups.add(Integer.parseInt(words[i], 16));
            } else if (endsAddress
                    && i == words.length - 1
                    && DOTTED_QUAD.matcher(words[i]).matches()) {
                int quad = quad(words[i]);
                groups.addAll(List.of(quad >>> 16, quad & 0xFFFF));
            } else {
                throw notAnAddress(whole);
            }
        }
        return groups;
    }

    private static int quad(String text) {
        int bits = 0;
        for (String octet : text.split("\\.", -1)) {
            bits = bits << 8 | Integer.parseInt(octet);
        }
        return bits;
    }

    private static IllegalArgumentException notAnAddress(String text) {
        return new IllegalArgumentException("'" + text + "' is not an IPv4 or IPv6 address");
    }
}
