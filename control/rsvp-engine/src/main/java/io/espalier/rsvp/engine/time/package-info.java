/** Deadlines as data, on a clock that the engine is told. It uses nothing else of the engine. */
package io.espalier.rsvp.engine.time;
