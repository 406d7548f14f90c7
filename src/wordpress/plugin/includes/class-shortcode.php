<?php
/**
 * The [worker_canvas] shortcode.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** Places a scene in classic content, a widget or a Shortcode block. */
final class Shortcode {

	const TAG = 'worker_canvas';

	/** A name, then perhaps a value: in straight quotes, in a word processor's, or bare. */
	const SETTING = '/([\w-]++)(?:\s*=\s*(?|"([^"]*+)"|\'([^\']*+)\'|[“”„]([^“”]*+)[“”″]|[‘’]([^’]*+)’|(\S*+)))?/u';

	/** A whole shortcode whose quotes are all closed, whatever brackets stand between them. */
	const WELL_QUOTED = '/\[' . self::TAG . '\K(?:[^\[\]=]++|=\s*+(?:"[^"]*+"|\'[^\']*+\')(?=[\s\/\]])|=)++(?=\])/';

	/** Registers the shortcode. */
	public static function register(): void {
		add_shortcode( self::TAG, array( self::class, 'render' ) );
		add_filter( 'pre_do_shortcode_tag', array( self::class, 'render_as_typed' ), 10, 4 );
		// An excerpt is cut from what `content_pagination` returns, before `the_content` is applied.
		foreach ( array( 'the_content', 'content_pagination', 'widget_text', 'widget_block_content' ) as $hook ) {
			add_filter( $hook, array( self::class, 'make_findable' ), 7 );
		}
	}

	/**
	 * Lets WordPress find all of a shortcode. It would miss one whose name has a no-break space after
	 * it, as in pasted text, and end one at the first "]" of an array.
	 *
	 * @param string|string[] $content A text, or the pages of one.
	 */
	public static function make_findable( $content ) {
		if ( ! $content ) {
			return $content;
		}
		$start  = '[' . self::TAG;
		$spaced = str_replace( array( "$start&nbsp;", "$start\u{a0}" ), "$start ", $content );
		return preg_replace_callback( self::WELL_QUOTED, fn( $match ) => strtr( $match[0], Embed::BRACKETS ), $spaced ) ?? $content;
	}

	/**
	 * Reads the settings from the shortcode's own text. WordPress would drop the backslashes of JSON,
	 * empty a value that has a "<", and split one in curly quotes.
	 */
	public static function render_as_typed( $output, $tag, $attributes, $matches ) {
		if ( self::TAG !== $tag || false !== $output ) {
			return $output;
		}
		// `wpautop()` has already marked up the line breaks.
		$text = preg_replace( '~<br\s*/?>(?=\n)|</p>\s*<p>|&nbsp;|\x{a0}(?=[\w-]+=)~u', ' ', $matches[3] );
		preg_match_all( self::SETTING, (string) $text, $found );
		// `data-maxSpeed` is `data-max-speed`.
		$names = preg_replace( '/(?<=[a-z])[A-Z]/', '-$0', $found[1] );
		return self::render( array_change_key_case( array_combine( $names, $found[2] ) ) );
	}

	/**
	 * The HTML for a shortcode's settings.
	 *
	 * @param array|string $settings WordPress passes an empty string when there are none.
	 */
	public static function render( $settings ): string {
		$settings = is_array( $settings ) ? $settings : array();
		$embed    = new Embed( $settings );
		$unknown  = preg_grep( '/^data-./', array_diff( array_keys( $settings ), Embed::SETTINGS ), PREG_GREP_INVERT );
		if ( $unknown ) {
			/* translators: 1: a list of what was typed, 2: a list of settings. */
			$embed->complain( new Refusal( __( 'The shortcode has no setting “%1$s”. It takes %2$s and data-*, each as name="value". Put props in single quotes, and write an apostrophe inside them as \u0027.', 'worker-canvas' ), implode( ', ', $unknown ), implode( ', ', Embed::SETTINGS ) ) );
		}
		return $embed->html();
	}
}
