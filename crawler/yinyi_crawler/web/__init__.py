"""Site crawls: a Scrapy spider in a subprocess, fed from a frontier that the caller keeps."""
