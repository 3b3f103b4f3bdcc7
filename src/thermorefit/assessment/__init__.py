"""From a request to all that is said about its result. Every front end calls this."""
