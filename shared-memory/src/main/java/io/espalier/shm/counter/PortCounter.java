package io.espalier.shm.counter;

/** What is counted for each port. Bytes are those of whole frames, without the frame check sequence. */
public enum PortCounter implements Named {
    RX_PACKETS,
    RX_BYTES,
    TX_PACKETS,
    TX_BYTES,
    /** Copies for this port that were not sent. */
    TX_DROPS,
    /** Frames that the device dropped because its receive queue was full. */
    RX_MISSED,
    /** Frames that the device found damaged. */
    RX_ERRORS,
    /** Times that the device found no free packet buffer. */
    RX_NO_BUFFER,
    /** Frames that the device took and failed to send. */
    TX_ERRORS
}
