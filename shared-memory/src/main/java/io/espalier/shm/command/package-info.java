/**
 * What control can ask of the fast path, as immutable values. Everything is named by its natural key, so a new control
 * process arrives at the same names without having stored any.
 */
package io.espalier.shm.command;
