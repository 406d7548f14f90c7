<?php
/**
 * Turns a width and a height into CSS.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** The size of a placed scene. Only numbers and known units ever reach its style. */
final class Size {

	const UNITS      = array( 'px', 'em', 'rem', 'vw', 'vh', '%' );
	const MAX_NUMBER = 10000;

	/**
	 * Reads a length. A bare number is pixels, and nothing means automatic.
	 *
	 * @throws Refusal If it is not a length.
	 */
	public static function length( string $name, string $text ): string {
		if ( '' === $text || 'auto' === strtolower( $text ) ) {
			return '';
		}
		// Three digits after a point may be thousands, as in "1.024", so that is not guessed at.
		if ( preg_match( '/^(\d+(?:\.\d\d?)?)[\s\x{a0}]*([a-z%]*)\z/u', strtolower( $text ), $match ) ) {
			list( , $number, $unit ) = $match;

			$unit     = '' === $unit ? 'px' : $unit;
			$is_known = in_array( $unit, self::UNITS, true ) && ( '%' !== $unit || 'width' === $name );
			if ( $is_known && $number > 0 && $number <= self::MAX_NUMBER ) {
				return $number . $unit;
			}
		}
		/* translators: 1: "width" or "height", 2: what was typed. */
		throw new Refusal( __( 'The scene’s %1$s, “%2$s”, is not understood. Write it like 400, 30em or 50vh, up to 10000. A width may also be like 80%%.', 'worker-canvas' ), $name, $text );
	}

	/** A scene is centred in its column, and never overflows it. One whose sides are both in pixels shrinks in proportion. */
	public static function style( string $width, string $height ): string {
		$style = 'display:block;width:' . ( '' === $width ? '100%' : "min(100%,$width);margin-inline:auto" );
		if ( '' === $height ) {
			return "$style;aspect-ratio:16/9";
		}
		if ( str_ends_with( $width, 'px' ) && str_ends_with( $height, 'px' ) ) {
			return "$style;aspect-ratio:" . str_replace( 'px', '', "$width/$height" );
		}
		return "$style;height:$height";
	}
}
