<?php
/**
 * Writes the tag for a block or a shortcode.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** One placing of a scene. Its settings come from any author, so none is ever a URL, CSS or markup. */
final class Embed {

	const SETTINGS = array( 'scene', 'width', 'height', 'alt', 'poster', 'loading', 'props' );
	const BRACKETS = array(
		'[' => '&#091;',
		']' => '&#093;',
	);

	private array $settings;
	private array $refusals = array();

	/**
	 * Takes the settings as a post holds them, where `&amp;` is an ampersand.
	 *
	 * @param array<string, string> $settings Those of `SETTINGS`, and any `data-*`.
	 */
	public function __construct( array $settings ) {
		$this->settings = array_map( array( self::class, 'decode' ), $settings + array_fill_keys( self::SETTINGS, '' ) );
	}

	/**
	 * Text for an attribute or an element. `esc_attr()` would turn the text "&lt;" into "<". Brackets
	 * are escaped too, since WordPress looks for shortcodes in what a block has written.
	 */
	public static function escape( string $text ): string {
		return strtr( htmlspecialchars( $text, ENT_QUOTES | ENT_SUBSTITUTE, 'UTF-8' ), self::BRACKETS );
	}

	/** Notes a mistake for the post's editors. */
	public function complain( Refusal $refusal ): void {
		$this->refusals[] = $refusal;
	}

	/** The tag, in which a bad setting has its default. Those who can mend one are also told of it. */
	public function html(): string {
		$tag = $this->attempt( fn() => $this->tag( $this->scene() ) );
		if ( ! ( get_the_ID() ? current_user_can( 'edit_post', get_the_ID() ) : current_user_can( 'edit_posts' ) ) ) {
			return $tag;
		}
		$notice = '<span class="worker-canvas-notice" role="note" style="display:block;box-sizing:border-box;margin-block:.5em;padding:.5em 1em;border-inline-start:4px solid #dba617;background:#fcf9e8;color:#1e1e1e;font:14px/1.5 sans-serif">%s</span>';
		return $tag . implode( '', array_map( fn( $refusal ) => sprintf( $notice, $refusal->html() ), $this->refusals ) );
	}

	/** The element for a scene. A feed's reader runs no script, so it gets the picture or the words. */
	private function tag( Scene $scene ): string {
		$alt    = $this->settings['alt'];
		$poster = $this->attempt( fn() => $this->poster_url() );
		$still  = '' === $poster ? self::escape( $alt ) : sprintf( '<img src="%s" alt="%s" style="max-width:100%%;max-height:100%%">', esc_url( $poster ), self::escape( $alt ) );
		if ( is_feed() ) {
			return $still;
		}
		$length     = fn( $name ) => $this->attempt( fn() => Size::length( $name, $this->settings[ $name ] ) );
		$attributes = array(
			'src'      => esc_url_raw( $scene->url() ),
			'style'    => Size::style( $length( 'width' ), $length( 'height' ) ),
			'alt'      => $alt,
			'poster'   => esc_url_raw( $poster ),
			'loading'  => $this->attempt( fn() => $this->loading() ),
			'props'    => $this->attempt( fn() => Props::json( $this->settings ) ),
			'dom-shim' => $scene->needs_dom_shim() ? 'true' : '',
		);
		wp_enqueue_script( Library::HANDLE );

		$html = '<worker-canvas';
		foreach ( array_filter( $attributes, 'strlen' ) as $name => $value ) {
			$html .= sprintf( ' %s="%s"', $name, self::escape( $value ) );
		}
		return "$html><noscript>$still</noscript></worker-canvas>";
	}

	/** What `$read` returns, or nothing if it refuses. */
	private function attempt( callable $read ): string {
		try {
			return $read();
		} catch ( Refusal $refusal ) {
			$this->complain( $refusal );
			return '';
		}
	}

	/** The scene that is named. */
	private function scene(): Scene {
		$name  = $this->settings['scene'];
		$scene = Scene::named( $name );
		if ( $scene ) {
			return $scene->understood();
		}
		$names = array_column( Scene::all(), 'name' );
		if ( ! $names ) {
			throw new Refusal( __( 'This site has no scenes. An administrator can add one under Scenes.', 'worker-canvas' ) );
		}
		/* translators: 1: what was typed, 2: a list of names. */
		throw new Refusal( __( 'There is no scene named “%1$s”. This site has: %2$s', 'worker-canvas' ), $name, implode( ', ', $names ) );
	}

	/** The URL of the poster, which is named by its number in the media library. */
	private function poster_url(): string {
		$id = $this->settings['poster'];
		if ( '' === $id || '0' === $id ) {
			return '';
		}
		$url = preg_match( '/^[1-9]\d*\z/', $id ) ? wp_get_attachment_image_url( (int) $id, 'large' ) : false;
		if ( ! $url ) {
			/* translators: %s: what was typed. */
			throw new Refusal( __( 'The scene’s poster, “%s”, is not the ID of an image in the media library. Upload the image there, and give its ID.', 'worker-canvas' ), $id );
		}
		return $url;
	}

	/** The `loading` attribute. */
	private function loading(): string {
		$loading = strtolower( $this->settings['loading'] );
		if ( ! in_array( $loading, array( '', 'eager', 'lazy' ), true ) ) {
			/* translators: %s: what was typed. */
			throw new Refusal( __( 'The scene’s loading, “%s”, is not understood. Write lazy or eager.', 'worker-canvas' ), $this->settings['loading'] );
		}
		return 'lazy' === $loading ? $loading : '';
	}

	/** Plain text, without the spaces that an editor leaves around it. */
	private static function decode( string $html ): string {
		$text = html_entity_decode( $html, ENT_QUOTES | ENT_HTML5, 'UTF-8' );
		return (string) preg_replace( '/^[\s\x{a0}\x{200b}\x{feff}]++|(?<![\s\x{a0}\x{200b}\x{feff}])[\s\x{a0}\x{200b}\x{feff}]++\z/u', '', $text );
	}
}
