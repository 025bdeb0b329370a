"""One web process, from its sockets to the thread in which Django answers."""
