/**
 * Expands loose hops along the host's TE database (RFC 3209 §4.3.4.1, RFC 4875 §5.2.2). It plugs into the engine as an
 * extension, and does nothing on a router without such a database.
 */
package io.espalier.rsvp.engine.expansion;
