package io.espalier.fastpath.host;

import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ip;

/**
 * The classes of traffic for the router itself, the most urgent first. Each has its own queue, and its own limit on each
 * port, so a flood takes nothing from another class or another port.
 */
public enum HostClass {
    /** From the peer of a session that the fast path runs. It never reaches Linux. */
    BFD(20_000, 1024),
    /** RSVP Hellos, on a port that takes labels. */
    HELLO(2000, 512),
    /** ARP and neighbour discovery. */
    NEIGHBOR(2000, 512),
    /** OSPF, IS-IS, PIM, BGP, LDP, PCEP, and BFD that the host runs. */
    ROUTING(20_000, 2048),
    /** All other RSVP, on a port that takes labels. */
    SIGNALLING(50_000, 4096),
    /** IGMP and MLD. */
    MEMBERSHIP(5000, 512),
    /** LSP pings. They go to the control process. */
    ECHO(1000, 128),
    OTHER(100_000, 4096),
    /** Multicast streams that no tree takes. */
    STRAY(1000, 256);

    private static final int ARP = 0x0806;
    private static final int MAX_LLC_LENGTH = 1500;
    private static final int JUMBO_LLC = 0x8870;
    private static final int RSVP = 46;
    private static final int RSVP_HELLO = 20;
    private static final int OSPF = 89;
    private static final int PIM = 103;
    private static final int ROUTER_SOLICITATION = 133;
    private static final int REDIRECT = 137;

    /** Enough of an upper header to hold its ports or its type. */
    private static final int TELLTALE_BYTES = 4;

    final int framesPerSecond;
    final int queueKibibytes;

    HostClass(int framesPerSecond, int queueKibibytes) {
        this.framesPerSecond = framesPerSecond;
        this.queueKibibytes = queueKibibytes;
    }

    /** For a frame that is not IP. IS-IS comes in LLC frames. */
    public static HostClass ofEthertype(int type) {
        return type == ARP ? NEIGHBOR : type <= MAX_LLC_LENGTH || type == JUMBO_LLC ? ROUTING : OTHER;
    }

    /** For an IP packet that has passed {@link Ip#length}. */
    public static HostClass ofIp(long packet, int length, boolean portTakesLabels) {
        if (Ip.isMembership(packet, length)) {
            return MEMBERSHIP;
        }
        int offset = Ip.upperOffset(packet, length);
        if (length < offset + TELLTALE_BYTES) {
            return OTHER;
        }
        long upper = packet + offset;
        return switch (Ip.upperProtocol(packet, length)) {
            case RSVP -> !portTakesLabels ? OTHER : Bytes.u8(upper + 1) == RSVP_HELLO ? HELLO : SIGNALLING;
            case OSPF, PIM -> ROUTING;
            case Ip.ICMPV6 -> Bytes.u8(upper) >= ROUTER_SOLICITATION && Bytes.u8(upper) <= REDIRECT ? NEIGHBOR : OTHER;
            case Ip.TCP, Ip.UDP ->
                isRoutingPort(Bytes.u16(upper)) || isRoutingPort(Bytes.u16(upper + 2)) ? ROUTING : OTHER;
            default -> OTHER;
        };
    }

    private static boolean isRoutingPort(int port) {
        return port == 179 || port == 646 || port == 4189 || port == Ip.BFD_PORT;
    }
}
