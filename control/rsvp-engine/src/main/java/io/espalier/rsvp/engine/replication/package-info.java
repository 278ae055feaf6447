/**
 * Derives an LSP's labels and forwarding entries from its reservations, and lets a leaf be advertised upstream only once
 * the host has acknowledged them. It joins {@code tree} to {@code forwarding}.
 */
package io.espalier.rsvp.engine.replication;
