"""The archive: a folder or a bucket to which the finished parts of jobs move from Redis."""
