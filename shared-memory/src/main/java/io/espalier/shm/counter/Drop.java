package io.espalier.shm.counter;

/** Every reason for which the fast path drops a packet or one of its copies. */
public enum Drop implements Named {
    RUNT("shorter than an Ethernet header"),
    TRUNCATED("ends inside a header, or before the length that its IP header gives"),
    OVERSIZED("longer than the receiving port's MTU"),
    OTHER_HOST("addressed to another station's MAC address"),
    UNKNOWN_VLAN("tagged for a VLAN that has no sub-interface"),
    MPLS_DISABLED("labelled, on a port that does not accept labels"),
    UNKNOWN_LABEL("its label has no entry"),
    STACK_TOO_DEEP("more labels end here than one packet may have popped"),
    TTL_EXPIRED("its TTL ran out"),
    BAD_PAYLOAD("its payload is not what the tree carries, or its IP header is wrong"),
    NO_TREE("matched a tunnel that is not up"),
    NO_BRANCHES("its tree leads nowhere from here"),
    POLICED("over its tunnel's rate"),
    MTU_EXCEEDED("a copy longer than the sending port's MTU"),
    UNRESOLVED("a copy for a next hop whose MAC address is not known"),
    PORT_DOWN("a copy for a port that is closed or has no link"),
    TX_FULL("a copy that the port's transmit queue had no room for"),
    NO_BUFFER("a copy for which no packet buffer was free"),
    BAD_BFD("a BFD packet that is malformed, or not for its peer's session"),
    HOST_RATE_EXCEEDED("for the host, and over the limit for its class on its port"),
    HOST_QUEUE_FULL("for the host, which is not keeping up"),
    HOST_DOWN("for a host interface that is down");

    private final String meaning;

    Drop(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}
