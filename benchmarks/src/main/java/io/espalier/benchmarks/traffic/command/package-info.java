/** The {@code espalier traffic} commands. They check every option before they open a port. */
package io.espalier.benchmarks.traffic.command;
