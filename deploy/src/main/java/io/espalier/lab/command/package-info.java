/** The commands under {@code espalier lab}. They read their arguments and print; the other lab packages do the work. */
package io.espalier.lab.command;
