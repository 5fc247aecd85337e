# Timeouts to wait for in an alt.
Timers: module
{
	PATH: con "/dis/lib/timers.dis";

	# Times are in milliseconds.
	Sec: con 1000;

	# Starts the process that keeps the timers, and gives its pid.
	init: fn(granularity: int): int;
	shutdown: fn();

	Timer: adt {
		dt: int;
		# Delivers one value once the time is up, unless the timer is stopped.
		timeout: chan of int;

		start: fn(interval: int): ref Timer;
		stop: fn(timer: self ref Timer);
	};
};
