package io.espalier.frr;

import io.espalier.address.IpAddress;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeLink;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one router floods about one of its links, gathered line by line from FRR's listing. */
final class Advertisement {
    private static final Pattern UNRESERVED =
            Pattern.compile("\\[([0-7])]: ([0-9.]{1,20}(?:e[-+][0-9]{1,2})?) \\(Bytes");
    private static final Pattern NUMBER = Pattern.compile("0x\\p{XDigit}{1,8}|0|[1-9][0-9]{0,9}");

    /** The advertising router and the far end, in the protocol's own names. */
    String router = "";

    String peer = "";
    /** Whether the far end is a LAN, and not a router. */
    boolean lan;

    @Nullable
    IpAddress local;

    @Nullable
    IpAddress remote;

    long igpMetric = 1;
    int groups;

    private @Nullable Long teMetric;
    private final List<Long> unreserved = new ArrayList<>(TeLink.atEveryPriority(0));

    /** What follows the first colon of a line, up to the next blank. */
    static String afterColon(String line) {
        return line.substring(line.indexOf(':') + 1).strip().split(" ", 2)[0];
    }

    /** Null for anything but an IPv4 address, since a neighbour's nonsense must not cost the whole database. */
    static @Nullable IpAddress address(String text) {
        try {
            IpAddress address = IpAddress.parse(text);
            return address.isIpv4() && !address.isUnspecified() ? address : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    static long number(String text) {
        return NUMBER.matcher(text).matches() ? Long.decode(text) : 0;
    }

    /** Takes in the lines that the two protocols' listings have in common. */
    void read(String line) {
        if (line.startsWith("Traffic Engineering Metric:")) {
            teMetric = number(afterColon(line));
        } else if (line.startsWith("Resource class/color:") || line.startsWith("Administrative Group:")) {
            groups = (int) number(afterColon(line));
        } else if (line.startsWith("[")) {
            UNRESERVED
                    .matcher(line)
                    .results()
                    .forEach(found -> unreserved.set(
                            Integer.parseInt(found.group(1)),
                            Math.round(Double.parseDouble(found.group(2)) * Byte.SIZE)));
        }
    }

    TeLink toLink(LinkId id, IpAddress from, IpAddress to) {
        return new TeLink(id, teMetric == null ? igpMetric : teMetric, unreserved, groups, List.of(from), List.of(to));
    }
}
