/**
 * Stands between the sockets and the engine: signs and verifies messages (RFC 2747, RFC 3097), and limits how many each
 * neighbour may send. Start at {@link io.espalier.guard.Guard}. It works on bytes, so that nothing of a forged message is
 * decoded, and no key leaves this package.
 */
package io.espalier.guard;
