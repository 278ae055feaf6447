/**
 * Leaves that ask to join and leave a tree (draft-yasukawa-mpls-rsvp-multicast-01 §6). It grafts and prunes through
 * {@code ingress} as an operator would, and learns the outcome from LSP events, so signalling knows nothing of it.
 */
package io.espalier.rsvp.engine.join;
