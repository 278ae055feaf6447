package io.espalier.shm.command;

/** What the fast path can hold. A command that goes past one of these is refused and changes nothing. */
public final class Limits {
    public static final int MIN_LABEL = 16;
    public static final int MAX_LABEL = (1 << 20) - 1;

    /** Branches of one entry. */
    public static final int MAX_FAN_OUT = 1024;

    /** Backups of all the branches of one entry. */
    public static final int MAX_BACKUPS = 1000;

    /** Labels that one branch puts on. */
    public static final int MAX_PUSHED_LABELS = 6;

    /** Ports, VLAN sub-interfaces included. */
    public static final int MAX_PORTS = 1024;

    public static final int MAX_NEXT_HOPS = 16_384;

    /** Matches, and as many filters. */
    public static final int MAX_MATCHES = 65_536;

    public static final int MAX_BFD_SESSIONS = 1024;
    public static final int MIN_BFD_INTERVAL_US = 10_000;
    public static final int MIN_MTU = 68;
    public static final int MAX_MTU = 9216;

    private Limits() {}
}
