/**
 * The state of LSPs: what neighbours have said, and what has been made of it. A change only marks state on the agenda;
 * the packages {@code path}, {@code resv} and {@code replication} then derive what to send and install. Protocol
 * extensions plug in through {@link io.espalier.rsvp.engine.tree.Extension}.
 */
package io.espalier.rsvp.engine.tree;
