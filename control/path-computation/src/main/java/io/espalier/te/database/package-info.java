/** The traffic-engineering database: routers, and the one-way links between them. It uses only the address types. */
package io.espalier.te.database;
