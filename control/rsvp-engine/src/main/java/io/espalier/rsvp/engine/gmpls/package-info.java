/**
 * The GMPLS objects of RFC 3473 as they apply to packet links: the generalized label request, label sets and link
 * protection. It is an extension of {@code tree}.
 */
package io.espalier.rsvp.engine.gmpls;
