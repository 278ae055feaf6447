/**
 * What the two Yasukawa drafts share: one Path message on each link describes the whole subtree beyond it, and one Resv
 * answers for it. This package keeps those messages in step with the sub-LSPs of {@code tree}, and leaves their form to
 * a {@code Dialect}.
 */
package io.espalier.rsvp.engine.drafts.wholetree;
