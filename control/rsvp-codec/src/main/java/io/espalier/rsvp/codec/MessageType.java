package io.espalier.rsvp.codec;

import org.jspecify.annotations.Nullable;

/** The kinds of message that hold objects. */
public enum MessageType {
    PATH(1, "Path"),
    RESV(2, "Resv"),
    PATH_ERR(3, "PathErr"),
    RESV_ERR(4, "ResvErr"),
    PATH_TEAR(5, "PathTear"),
    RESV_TEAR(6, "ResvTear"),
    RESV_CONF(7, "ResvConf"),
    /** Cisco's answer to a ResvTear that asks for confirmation. */
    RESV_TEAR_CONF(10, "ResvTearConf"),
    ACK(13, "Ack"),
    SREFRESH(15, "Srefresh"),
    HELLO(20, "Hello"),
    NOTIFY(21, "Notify"),
    RECOVERY_PATH(30, "RecoveryPath"),
    // draft-yasukawa-mpls-rsvp-multicast-01, which was given no numbers.
    JOIN(240, "Join"),
    LEAVE(241, "Leave"),
    MULTICAST_NOTIFY(242, "MulticastNotify");

    private static final MessageType[] ALL = values();

    private final int number;
    private final String rfcName;

    MessageType(int number, String rfcName) {
        this.number = number;
        this.rfcName = rfcName;
    }

    static @Nullable MessageType numbered(int number) {
        for (MessageType type : ALL) {
            if (type.number == number) {
                return type;
            }
        }
        return null;
    }

    /** The Msg Type of the common header. */
    public int number() {
        return number;
    }

    /** Whether it goes by IP routing to a router that need not be adjacent. */
    public boolean isRouted() {
        return this == NOTIFY || this == JOIN || this == LEAVE || this == MULTICAST_NOTIFY;
    }

    /** The name as the RFCs spell it. */
    @Override
    public String toString() {
        return rfcName;
    }
}
