/** What the operator tells the engine, as immutable values that check themselves. It uses only the address types. */
package io.espalier.rsvp.engine.config;
