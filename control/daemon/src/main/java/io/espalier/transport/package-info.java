/**
 * Carries the engine's datagrams over raw IP sockets. It adds and removes IP headers, waits for ARP, and passes on the
 * RSVP that is not meant for this router. It does not look inside a message.
 */
package io.espalier.transport;
