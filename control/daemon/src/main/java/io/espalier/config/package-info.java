/**
 * The router's configuration: immutable values, and the readers that make them from YAML. All checks that need no
 * running router are here, and each error names its file and line.
 */
package io.espalier.config;
