"""The clusters that Cofactor starts itself: a temporary one for a job, and the local one."""
