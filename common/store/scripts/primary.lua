#!lua flags=allow-oom
-- Does nothing, but only a primary runs it. One who only reads would not notice a failover.
return 1
