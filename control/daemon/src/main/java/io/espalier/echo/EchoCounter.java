package io.espalier.echo;

/** What has become of the echo requests that reached this router. */
public enum EchoCounter {
    ECHO_REQUESTS,
    ECHO_REPLIES,
    DROPPED_ECHO_MALFORMED,
    DROPPED_ECHO_RATE_EXCEEDED,
    DROPPED_ECHO_SEND_FAILED
}
