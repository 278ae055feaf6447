package io.espalier.shm.event;

/** Why a BFD session last left the up state (RFC 5880 §4.1). */
public enum BfdDiagnostic {
    NONE(0),
    DETECTION_TIME_EXPIRED(1),
    NEIGHBOR_DOWN(3),
    ADMIN_DOWN(7);

    private final int code;

    BfdDiagnostic(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }
}
