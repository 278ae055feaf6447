/**
 * The operator's commands, and how they report errors. Commands about a running router go through the daemon's API.
 */
package io.espalier.cli;
