/**
 * Refresh reduction (RFC 2961): message IDs, acknowledgements, Bundles and summary refreshes. It plugs into the
 * {@code neighbor} package as a delivery, and is used only towards a neighbour whose own messages say that it can.
 */
package io.espalier.rsvp.engine.reduction;
