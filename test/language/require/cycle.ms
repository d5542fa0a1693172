# The line is that of lib/pong.ms.
# error at line 1: ModuleError: modules require each other in a cycle: lib/ping.ms -> lib/pong.ms -> lib/ping.ms
require("lib/ping")
