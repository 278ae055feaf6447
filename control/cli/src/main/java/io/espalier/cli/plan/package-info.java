/** {@code espalier plan}: the router's tree computation on a topology file, with no router and no privilege. */
package io.espalier.cli.plan;
