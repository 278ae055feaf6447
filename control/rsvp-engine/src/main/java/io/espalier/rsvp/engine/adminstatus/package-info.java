/**
 * ADMIN_STATUS on its way back to the ingress (RFC 4875 §12, RFC 3473 §7.2). It is an extension of {@code tree}. The core
 * passes the object down every branch, and {@code ingress} sets it.
 */
package io.espalier.rsvp.engine.adminstatus;
